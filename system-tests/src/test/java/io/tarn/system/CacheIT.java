package io.tarn.system;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarn.config.Tier;
import io.tarn.gateway.Gateway;
import io.tarn.gateway.syntax.QueryTimes;
import io.tarn.wire.Batch;
import io.tarn.wire.Labels;
import io.tarn.wire.MetricKind;
import io.tarn.wire.Sample;
import io.tarn.wire.Series;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** With the reader off and Trino frozen, only what the gateway remembers can be answered. */
class CacheIT {
    private static final long MINUTE = 60_000;
    private static final String QUERY = "sum(count_over_time(ticks[1m]))";

    private final long start = Tier.HOUR.floor(System.currentTimeMillis()) - 5 * Tier.HOUR.millis();
    private final QueryTimes hour = new QueryTimes(start + MINUTE, start + 60 * MINUTE, MINUTE);
    private Stack stack;

    @BeforeEach
    void start() throws Exception {
        stack = Stack.shared();
    }

    private Batch ticks(long sequence, String host, int firstMinute, int lastMinute) {
        return Tenant.batch(
                sequence,
                Series.of(
                        "ticks",
                        Labels.of("host", host),
                        MetricKind.GAUGE,
                        IntStream.rangeClosed(firstMinute, lastMinute)
                                .mapToObj(minute -> Sample.of(start + minute * MINUTE, 1))
                                .toList()));
    }

    private static double total(Answer answer) {
        return answer.points().values().stream()
                .mapToDouble(Double::doubleValue)
                .sum();
    }

    private String hosts(Tenant tenant) throws Exception {
        return tenant.get("/api/v1/label/host/values", "start", hour.start() / 1000, "end", hour.end() / 1000)
                .data()
                .toString();
    }

    @Test
    void answersAreRememberedForTheirTenantUntilALateSampleComes() throws Exception {
        stack.tenant("cached").store(ticks(0, "a", 1, 60));
        stack.tenant("cached-too").store(ticks(0, "z", 1, 7));
        stack.flush();
        try (Gateway gateway = stack.gateway("tail.window = '0s'\nreader.enabled = false")) {
            Tenant tenant = stack.tenant("cached").via(gateway);
            Tenant other = stack.tenant("cached-too").via(gateway);
            assertThat(total(tenant.query(QUERY, hour))).isEqualTo(60);
            assertThat(hosts(tenant)).isEqualTo("[\"a\"]");
            assertThat(total(other.query(QUERY, hour))).isEqualTo(7);
            assertThat(hosts(other)).isEqualTo("[\"z\"]");

            other.store(ticks(1, "z", 8, 9));
            stack.whilePaused("trino", () -> {
                assertThat(total(tenant.query(QUERY, new QueryTimes(start + 11 * MINUTE, hour.end(), MINUTE))))
                        .isEqualTo(50);
                assertThat(hosts(tenant)).isEqualTo("[\"a\"]");
                assertThat(tenant.query(QUERY, hour, "nocache", "1", "timeout", "1s")
                                .status())
                        .isEqualTo(503);
            });

            tenant.store(ticks(1, "b", 30, 31));
            assertThat(total(tenant.query(QUERY, hour))).isEqualTo(62);
            assertThat(hosts(tenant)).isEqualTo("[\"a\",\"b\"]");

            tenant.store(ticks(2, "c", 1, 1));
            stack.flush();
            assertThat(tenant.query(QUERY, hour).points())
                    .isEqualTo(tenant.query(QUERY, hour, "source", "raw").points());
            assertThat(total(tenant.query(QUERY, hour))).isEqualTo(63);
            assertThat(hosts(tenant)).isEqualTo("[\"a\",\"b\",\"c\"]");
            assertThat(total(other.query(QUERY, hour))).isEqualTo(9);
        }
    }
}
