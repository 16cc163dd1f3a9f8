package io.tarn.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.tarn.gateway.Gateway;
import io.tarn.wire.Batch;
import io.tarn.wire.HistogramSample;
import io.tarn.wire.Labels;
import io.tarn.wire.MetricKind;
import io.tarn.wire.Sample;
import io.tarn.wire.Series;
import java.net.InetAddress;
import java.net.Socket;
import java.time.Duration;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TailIT {

    private Stack stack;

    @BeforeEach
    void start() throws Exception {
        stack = Stack.shared();
    }

    private static Batch tick(long sequence, long time) {
        return Tenant.batch(sequence, Series.of("ticks", Labels.EMPTY, MetricKind.GAUGE, List.of(Sample.of(time, 1))));
    }

    private static Batch histogram(long sequence, long time, double bound) {
        HistogramSample sample = new HistogramSample(time, List.of(new HistogramSample.Bucket(bound, 1)), 1, 1, false);
        return Tenant.batch(
                sequence,
                Series.of("h", Labels.EMPTY, MetricKind.HISTOGRAM, List.of())
                        .withHistograms(List.of(sample), List.of()));
    }

    @Test
    void anAcknowledgedSampleCountsOnceOnEveryGatewayWhileItMovesToTheTables() throws Exception {
        Tenant tenant = stack.tenant("seam");
        try (Gateway forgetful = stack.gateway("tail.window = '0s'")) {
            long start = System.currentTimeMillis() - 5000;
            for (int i = 1; i <= 12; i++) {
                tenant.store(tick(i, start + i * 1000L));
                if (i % 5 == 0) {
                    stack.flush();
                }
                if (i == 7) {
                    stack.kill("gateway");
                    Stack.eventually(() -> tenant.get("/-/ready").status() == 200);
                }
                for (Tenant reader : List.of(tenant, tenant.via(forgetful))) {
                    assertThat(reader.query("count_over_time(ticks[1h])", start + 60_000, "auto")
                                    .value())
                            .isEqualTo(i);
                }
            }
            assertThat(tenant.query("count_over_time(ticks[1h])", start + 60_000, "lake")
                            .value())
                    .isEqualTo(10);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"trino", "s3"})
    void inAnOutageOnlyWhatTheTailCoversIsAnswered(String component) throws Exception {
        Tenant tenant = stack.tenant("outage-" + component);
        long now = System.currentTimeMillis();
        tenant.store(tick(1, now - 3_600_000));
        stack.flush();
        // The reader would do without Trino.
        try (Gateway gateway = stack.gateway("tail.window = '0s'\nreader.enabled = " + !component.equals("trino"))) {
            Tenant reader = tenant.via(gateway);
            reader.post("/admin/cache/clear").data();
            tenant.store(tick(2, now + 400_000));
            stack.whilePaused(component, () -> {
                assertThat(reader.query("count_over_time(ticks[1m])", now + 400_000, "auto")
                                .value())
                        .isEqualTo(1);
                Answer tooLong = reader.post(
                        "/api/v1/query",
                        "query",
                        "count_over_time(ticks[2h])",
                        "time",
                        now / 1000 + 401,
                        "timeout",
                        "3s");
                assertThat(tooLong.status()).as(tooLong.body()).isEqualTo(503);
            });
            assertThat(reader.query("count_over_time(ticks[2h])", now + 400_000, "auto")
                            .value())
                    .isEqualTo(2);
        }
    }

    @Test
    void aClientThatGoesAwayCancelsItsTrinoQuery() throws Exception {
        stack.tenant("leaver").store(tick(1, 1000));
        stack.flush();
        String mine =
                "SELECT state, error_code FROM system.runtime.queries WHERE source = 'tarn-gateway' AND query LIKE '%''leaver''%'";
        // The gateway reads the newest metadata now. With the bucket frozen, the query then cannot finish by itself.
        stack.tenant("stayer").query("ticks", 1000, "lake").data();
        stack.whilePaused("s3", () -> {
            try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), stack.port + 1)) {
                socket.getOutputStream()
                        .write(
                                "GET /api/v1/query?query=ticks&time=1&source=lake HTTP/1.1\r\nHost: localhost\r\nX-Scope-OrgID: leaver\r\n\r\n"
                                        .getBytes(UTF_8));
                Stack.eventually(() -> !stack.sql(mine).isEmpty());
            }
            await().atMost(Duration.ofSeconds(60))
                    .until(() -> stack.sql(mine), List.of("FAILED,USER_CANCELED")::equals);
        });
    }

    @Test
    void aFullTailRefusesUntilTheJobCommitsAndThenLosesNothing() throws Exception {
        stack.flush();
        try (Gateway small = stack.gateway("tail.window = '0s'\ntail.max_bytes = 1048576")) {
            Tenant tenant = stack.tenant("flood").via(small);
            long start = System.currentTimeMillis();
            for (int i = 0; i < 5; i++) {
                List<Sample> samples = LongStream.range(i * 30_000L, (i + 1) * 30_000L)
                        .mapToObj(n -> Sample.of(start + n, 1))
                        .toList();
                tenant.store(Tenant.batch(i, Series.of("flood", Labels.EMPTY, MetricKind.GAUGE, samples)));
            }
            assertThat(tenant.post("/api/v1/query", "query", "flood", "timeout", "2s")
                            .status())
                    .isEqualTo(503);
            stack.flush();
            assertThat(tenant.query("count_over_time(flood[1h])", start + 150_000, "auto")
                            .value())
                    .isEqualTo(150_000);
        }
    }

    @Test
    void aGatewayThatMissedAHistogramsFirstLayoutComesToAgreeWithTheJob() throws Exception {
        Tenant tenant = stack.tenant("layouts");
        long time = System.currentTimeMillis() + 60_000;
        String count = "count_over_time(h_count[1h])";
        tenant.store(histogram(1, time, 0.5));
        stack.flush();
        try (Gateway late = stack.gateway("tail.window = '0s'")) {
            tenant.store(histogram(2, time + 1000, 0.7));
            tenant.store(histogram(3, time + 2000, 0.5));
            tenant.store(histogram(4, time + 3000, 0.5));
            assertThat(tenant.query(count, time + 5000, "auto").value()).isEqualTo(3);
            stack.flush();
            assertThat(tenant.query(count, time + 5000, "lake").value()).isEqualTo(3);
            Stack.eventually(
                    () -> tenant.via(late).query(count, time + 5000, "auto").value() == 3);
            tenant.store(histogram(5, time + 4000, 0.7));
            assertThat(tenant.via(late).query(count, time + 5000, "auto").value())
                    .isEqualTo(3);
        }
        assertThat(stack.sql("SELECT reason FROM quarantine WHERE tenant = 'layouts'"))
                .containsExactly("histogram_layout");
    }
}
