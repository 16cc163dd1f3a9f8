package io.tarn.iceberg.tables;

import io.tarn.config.Retained;
import io.tarn.config.Tier;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.iceberg.Schema;
import org.apache.iceberg.Transaction;

/**
 * How a table is created, and how one of an earlier version catches up.
 *
 * @param schema as of the newest version
 * @param timeColumn the time or date by which the table is partitioned
 * @param retained a row stays for the longest of these
 * @param upgrades the first turns version 1 into version 2, and so on
 */
public record TableDefinition(
        String name,
        Schema schema,
        String timeColumn,
        Partitioning partitioning,
        Set<Retained> retained,
        List<String> sortColumns,
        Map<String, String> properties,
        List<Consumer<Transaction>> upgrades) {
    /** The table property that holds the version. */
    public static final String VERSION_PROPERTY = "tarn.schema-version";

    /** The key in a snapshot's summary for the checkpoint that it commits. Only the ingest job's snapshots have it. */
    public static final String CHECKPOINT_PROPERTY = "flink.max-committed-checkpoint-id";

    /**
     * The unpartitioned spec that new rows land in. One checkpoint then makes one file per writer, however many days
     * its rows span.
     */
    public static final int LANDING_SPEC_ID = 0;

    public boolean is(LakeTable table) {
        return name.equals(table.tableName());
    }

    public boolean is(Tier tier) {
        return name.equals(tier.tableName());
    }

    public int version() {
        return 1 + upgrades.size();
    }
}
