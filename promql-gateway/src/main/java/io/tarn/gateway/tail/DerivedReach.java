package io.tarn.gateway.tail;

import io.tarn.iceberg.derive.DerivedNames;
import io.tarn.iceberg.derive.Slots;
import io.tarn.wire.LogRecord;
import java.util.Arrays;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Which times the job may have derived samples for, before the tail began or from the records that it has read. It never has
 * those samples, so their metrics are read from the tables. Tenants share its slots, so it may claim more than is so.
 */
final class DerivedReach {
    private static final int SLOTS = 1 << 12;

    private final long[] newest = new long[SLOTS];
    private final Changes changes = new Changes();
    private DerivedNames names = DerivedNames.NONE;

    DerivedReach() {
        Arrays.fill(newest, Long.MIN_VALUE);
    }

    /** A name stays, since its samples do. */
    void learn(DerivedNames more) {
        names = names.plus(more);
    }

    void note(long record, String tenant, List<LogRecord> logs) {
        LongSummaryStatistics ends =
                logs.stream().mapToLong(log -> Slots.endMillis(log.timeNanos())).summaryStatistics();
        if (ends.getCount() > 0) {
            reach(tenant, ends.getMax());
            changes.note(record, tenant, Map.of("", ends.getMin() - Slots.WIDTH_MILLIS));
        }
    }

    void reach(String tenant, long millis) {
        newest[slotOf(tenant)] = Math.max(newest[slotOf(tenant)], millis);
    }

    /** None of these metrics has such a sample after this time. Empty metrics stand for any. */
    long floor(String tenant, Optional<Set<String>> metrics) {
        return names.mayInclude(metrics) ? newest[slotOf(tenant)] : Long.MIN_VALUE;
    }

    /** As {@link Changes#earliestAfter}. */
    long earliestAfter(long record, String tenant, Optional<Set<String>> metrics) {
        return names.mayInclude(metrics) ? changes.earliestAfter(record, tenant, Optional.empty()) : Long.MAX_VALUE;
    }

    private static int slotOf(String tenant) {
        return Math.floorMod(tenant.hashCode(), SLOTS);
    }
}
