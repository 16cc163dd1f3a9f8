package io.tarn.system;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarn.config.Tier;
import io.tarn.gateway.Gateway;
import io.tarn.gateway.eval.Points;
import io.tarn.gateway.syntax.QueryTimes;
import io.tarn.wire.Exemplar;
import io.tarn.wire.Labels;
import io.tarn.wire.MetricKind;
import io.tarn.wire.Sample;
import io.tarn.wire.Series;
import io.tarn.wire.Temporality;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The gateway's own reader on the real bucket: without Trino, beside it, and where it must leave a read to Trino. */
class ReaderIT {
    private static final long MINUTE = Tier.MINUTE.millis();
    private static final String NO_TAIL = "tail.window = '0s'\n";
    private static final String COUNT = "sum(count_over_time(ticks_total[2h]))";
    private static final List<String> PANELS = List.of(
            "sum by (host) (rate(ticks_total{host=~'[a-b]+'}[5m15s]))",
            "irate(ticks_total[3m]) / on (host) quantile_over_time(0.5, ticks_total[10m])",
            "predict_linear(ticks_total[30m], 60) + changes(ticks_total[5m])");

    private final long start = Tier.HOUR.floor(System.currentTimeMillis()) - 6 * Tier.HOUR.millis();
    private final QueryTimes hour = new QueryTimes(start, start + 60 * MINUTE, 2 * MINUTE);
    private Stack stack;

    @BeforeEach
    void start() throws Exception {
        stack = Stack.shared();
    }

    /** Sixty samples of each of three hosts. */
    private Tenant filled(String name) throws Exception {
        Tenant tenant = stack.tenant(name);
        List<Sample> samples = IntStream.rangeClosed(1, 60)
                .mapToObj(i -> Sample.of(start + i * MINUTE, i * i))
                .toList();
        tenant.store(Tenant.batch(
                0,
                Stream.of("a", "b", "c")
                        .map(host -> new Series(
                                "ticks_total",
                                Labels.of("host", host),
                                MetricKind.COUNTER,
                                "",
                                "Ticks.",
                                Temporality.CUMULATIVE,
                                0,
                                samples,
                                List.of(),
                                List.of(new Exemplar(start + MINUTE, 1, Labels.of("trace_id", host)))))
                        .toArray(Series[]::new)));
        stack.flush();
        return tenant;
    }

    private double count(Tenant tenant, String source) throws Exception {
        return tenant.query(COUNT, hour.end(), source).value();
    }

    private List<Object> pageOfGrafana(Tenant tenant, String source) throws Exception {
        List<Object> answers = new ArrayList<>();
        for (String route : List.of("labels", "label/host/values", "series", "metadata", "query_exemplars")) {
            Answer answer = tenant.get(
                    "/api/v1/" + route,
                    "match[]",
                    "{host=~'[a-b]+'}",
                    "query",
                    "ticks_total",
                    "start",
                    start / 1000,
                    "end",
                    hour.end() / 1000,
                    "source",
                    source);
            assertThat(answer.data()).as(route).isNotEmpty();
            answers.add(answer.data());
        }
        answers.add(tenant.get("/admin/metrics/history", "metric", "ticks_total", "from", start, "source", source)
                .json()
                .path("samples"));
        return answers;
    }

    @Test
    void dashboardsLoadWithoutTrino() throws Exception {
        Tenant tenant = filled("no-trino");
        List<Object> lookUps = pageOfGrafana(tenant, "lake");
        List<Map<String, Double>> panels = new ArrayList<>();
        for (String panel : PANELS) {
            panels.add(tenant.query(panel, hour, "source", "raw").points());
        }
        try (Gateway gateway = stack.gateway(NO_TAIL + "reader.ready_without_trino = true")) {
            Tenant reader = tenant.via(gateway);
            stack.whilePaused("trino", () -> {
                for (String source : List.of("auto", "files")) {
                    assertThat(pageOfGrafana(reader, source)).isEqualTo(lookUps);
                    for (int i = 0; i < PANELS.size(); i++) {
                        assertThat(panels.get(i)).isNotEmpty();
                        Points.assertSame(
                                reader.query(PANELS.get(i), hour, "source", source)
                                        .points(),
                                panels.get(i),
                                PANELS.get(i));
                    }
                }
                assertThat(reader.post("/api/v1/explain", "query", PANELS.get(0), "time", hour.end() / 1000)
                                .body())
                        .contains("computed from the files", "within reader.max_rows", "IN ('a', 'b')");
                assertThat(reader.get("/-/ready").status()).isEqualTo(200);
            });
            assertThat(reader.get("/metrics").body())
                    .containsPattern("tarn_reader_reads_total\\{reader=\"files\"} [1-9]");
            assertThat(reader.get("/api/v1/logs", "source", "files").status()).isEqualTo(400);
        }
    }

    @Test
    void rowsThatTrinoWroteOrDeletedAreReadAsItReadsThem() throws Exception {
        Tenant tenant = filled("by-trino");
        String own = " FROM samples WHERE tenant = 'by-trino'";
        String columns =
                "(tenant, metric, series_hi, series_lo, time, value, delta) SELECT tenant, metric, series_hi, series_lo, ";
        stack.sql("INSERT INTO samples " + columns + "time - INTERVAL '30' SECOND, value - 0.5, delta" + own);
        stack.sql("INSERT INTO samples " + columns + "time, value + 0.25, delta" + own + " AND value < 100");
        stack.sql("DELETE" + own + " AND value BETWEEN 900 AND 1600");
        stack.sql("DELETE FROM series WHERE tenant = 'by-trino' AND element_at(labels, 'host') = 'c'");
        assertThat(List.of(count(tenant, "files"), count(tenant, "lake"))).containsOnly(2.0 * (120 - 21));
        for (String panel : PANELS) {
            Points.assertSame(
                    tenant.query(panel, hour, "source", "files").points(),
                    tenant.query(panel, hour, "source", "lake").points(),
                    panel);
        }
        assertThat(tenant.get("/api/v1/label/host/values", "source", "files").data())
                .hasToString("[\"a\",\"b\"]");
    }

    @Test
    void whatIsTooLargeForTheGatewayRunsInTrino() throws Exception {
        Tenant tenant = filled("too-large");
        try (Gateway gateway = stack.gateway(NO_TAIL + "reader.max_rows = 10")) {
            Tenant reader = tenant.via(gateway);
            assertThat(List.of(count(reader, "auto"), count(reader, "files"))).containsOnly(180.0);
            assertThat(reader.plan(COUNT, QueryTimes.instant(hour.end())))
                    .contains("computed in Trino", "because it would decode more than 10 rows");
            assertThat(reader.get("/metrics").body())
                    .containsPattern("tarn_reader_reads_total\\{reader=\"trino\"} [1-9]");
        }
    }

    @Test
    void aShortOrMissingObjectIsAnErrorThatNamesIt() throws Exception {
        stack.assumeOwn("s3");
        Tenant tenant = filled("damaged");
        String location = stack.sql("SELECT DISTINCT \"$path\" FROM samples WHERE tenant = 'damaged'")
                .get(0);
        Path object = stack.data.resolve("s3/tarn" + URI.create(location).getPath());
        Path aside = stack.folder.resolve("sound.parquet");
        byte[] sound = Files.readAllBytes(object);
        tenant.post("/admin/cache/clear").data();
        Files.move(object, aside);
        try {
            assertThat(tenant.query(COUNT, hour.end(), "files").body()).contains("unavailable", location, "is gone");
        } finally {
            Files.move(aside, object);
        }
        // In place, since the local bucket keeps an object's ETag in its file's attributes.
        Files.write(object, Arrays.copyOf(sound, sound.length / 2));
        try {
            assertThat(tenant.query(COUNT, hour.end(), "files").body()).contains("unavailable", location, "is shorter");
        } finally {
            Files.write(object, sound);
        }
        assertThat(count(tenant, "files")).isEqualTo(180);
    }

    /** It has a process of its own, since a JVM has one client for each bucket. */
    @Test
    void aGatewayThatMayReadOnlyMetadataSaysSoOnceAndUsesTrino() throws Exception {
        stack.assumeOwn("s3");
        filled("denied");
        int port = Peers.freePorts();
        Path log = stack.folder.resolve("denied.log");
        try (MetadataOnlyBucket bucket = new MetadataOnlyBucket(stack.port + 6)) {
            Path settings = Files.writeString(
                    stack.folder.resolve("denied.toml"),
                    NO_TAIL
                            + "reader.disk_bytes = 0\ngateway.listen = '127.0.0.1:%d'\ns3.endpoint = 'http://127.0.0.1:%d'"
                                    .formatted(port, bucket.port()));
            Process gateway = stack.serve("gateway", settings, log);
            try {
                Tenant reader = new Tenant("denied", stack.port, port);
                Stack.eventually(() -> reader.get("/-/ready").status() == 200);
                assertThat(count(reader, "auto")).isEqualTo(180);
                assertThat(bucket.denials).hasPositiveValue();
                assertThat(reader.get("/api/v1/label/host/values").data()).hasSize(3);
                assertThat(reader.plan(COUNT, QueryTimes.instant(hour.end())))
                        .contains("by Trino, because the gateway may not read");
                assertThat(reader.query(COUNT, hour.end(), "files").body()).contains("unavailable", "may not read");
                assertThat(Files.readString(log)).containsOnlyOnce("may not read the tables' data files");
            } finally {
                gateway.destroyForcibly().waitFor();
            }
        }
    }
}
