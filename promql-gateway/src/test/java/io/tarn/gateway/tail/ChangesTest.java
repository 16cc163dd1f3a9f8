package io.tarn.gateway.tail;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;

class ChangesTest {
    private record Arrival(String tenant, String metric, long millis) {}

    private static long after(Changes changes, long record, String tenant, String metric) {
        return changes.earliestAfter(record, tenant, Optional.of(Set.of(metric)));
    }

    @Test
    void aLateSampleReachesBackOnlyForItsOwnTenantAndMetric() {
        Changes changes = new Changes();
        changes.note(1, "a", Map.of("up", 600_000L, "load", 600_000L));
        changes.note(2, "a", Map.of("up", 61_000L));
        changes.note(3, "a", Map.of("up", 660_000L, "load", 660_000L));

        assertThat(after(changes, 1, "a", "up")).isEqualTo(60_000);
        assertThat(after(changes, 2, "a", "up")).isEqualTo(660_000);
        assertThat(after(changes, 1, "a", "load")).isEqualTo(660_000);
        assertThat(changes.earliestAfter(1, "a", Optional.empty())).isEqualTo(60_000);
        assertThat(after(changes, 3, "a", "up")).isEqualTo(Long.MAX_VALUE);
        assertThat(after(changes, 0, "b", "up")).isEqualTo(Long.MAX_VALUE);
    }

    @Test
    void itNeverClaimsLessThanHasArrived() {
        Random random = new Random(3);
        Changes changes = new Changes();
        List<Arrival> arrivals = new ArrayList<>();
        for (int record = 1; record <= 3000; record++) {
            long millis = (record - 1000) * 60_000L - (random.nextInt(200) == 0 ? random.nextInt(50_000_000) : 0);
            Arrival arrival = new Arrival("t" + random.nextInt(2), "m" + random.nextInt(2), millis);
            arrivals.add(arrival);
            changes.note(record, arrival.tenant, Map.of(arrival.metric, millis));

            int since = random.nextInt(record);
            long truth = arrivals.subList(since, record).stream()
                    .filter(found -> found.tenant.equals("t0") && found.metric.equals("m0"))
                    .mapToLong(Arrival::millis)
                    .min()
                    .orElse(Long.MAX_VALUE);
            assertThat(after(changes, since, "t0", "m0")).isLessThanOrEqualTo(truth);
            assertThat(changes.earliestAfter(since, "t0", Optional.empty())).isLessThanOrEqualTo(truth);
        }
    }
}
