package io.tarn.gateway.tail;

import io.tarn.iceberg.derive.DerivedNames;
import io.tarn.iceberg.rows.Rejection;
import java.util.List;
import java.util.Map;

/** What the tail asks of the tables. Failures are {@code QueryException}s. */
public interface LakeFacts {
    /**
     * For each tenant, a time after which every stored sample came from a record that the tail reads.
     *
     * @param otherwise the time for a tenant that is not listed
     * @param derived the metrics that this does not hold for
     * @param newestDerived by tenant, the time after which those have no sample
     */
    record Coverage(long otherwise, Map<String, Long> byTenant, DerivedNames derived, Map<String, Long> newestDerived) {
        public Coverage(long otherwise, Map<String, Long> byTenant) {
            this(otherwise, byTenant, DerivedNames.NONE, Map.of());
        }

        /** Before the tables have answered, the tail alone can be trusted for no time. */
        static final Coverage UNKNOWN = new Coverage(Long.MAX_VALUE, Map.of());

        long floorOf(String tenant) {
            return byTenant.getOrDefault(tenant, otherwise);
        }
    }

    /** A well-formed record that the job refused, in whole or in part. */
    record Quarantined(RecordPlace place, String tenant, Rejection rejection) {}

    /** Looks at the samples after {@code sinceMillis} that did not come from these offsets or later ones. */
    Coverage coverage(String topicId, Map<Integer, Long> firstOffsets, long sinceMillis);

    /** The records from these offsets on, and any that arrived after {@code sinceMillis}. */
    List<Quarantined> quarantined(String topicId, Map<Integer, Long> firstOffsets, long sinceMillis);
}
