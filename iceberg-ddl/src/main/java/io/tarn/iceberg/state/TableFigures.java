package io.tarn.iceberg.state;

import io.tarn.iceberg.tables.TableDefinition;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToLongFunction;
import java.util.stream.StreamSupport;
import org.apache.iceberg.Snapshot;
import org.apache.iceberg.SnapshotSummary;
import org.apache.iceberg.Table;

/**
 * A table's size, from its metadata alone.
 *
 * @param snapshotId 0 if it has none
 * @param lastCommit by the ingest job
 */
public record TableFigures(
        String name,
        long snapshotId,
        long files,
        long deleteFiles,
        long bytes,
        long rows,
        long snapshots,
        Optional<Instant> lastCommit) {

    static TableFigures of(String name, Table table) {
        Snapshot current = table.currentSnapshot();
        Map<String, String> summary = current == null ? Map.of() : current.summary();
        ToLongFunction<String> total = key -> Long.parseLong(summary.getOrDefault(key, "0"));
        List<Snapshot> snapshots =
                StreamSupport.stream(table.snapshots().spliterator(), false).toList();
        return new TableFigures(
                name,
                current == null ? 0 : current.snapshotId(),
                total.applyAsLong(SnapshotSummary.TOTAL_DATA_FILES_PROP),
                total.applyAsLong(SnapshotSummary.TOTAL_DELETE_FILES_PROP),
                total.applyAsLong(SnapshotSummary.TOTAL_FILE_SIZE_PROP),
                total.applyAsLong(SnapshotSummary.TOTAL_RECORDS_PROP),
                snapshots.size(),
                snapshots.stream()
                        .filter(snapshot -> snapshot.summary().containsKey(TableDefinition.CHECKPOINT_PROPERTY))
                        .map(snapshot -> Instant.ofEpochMilli(snapshot.timestampMillis()))
                        .max(Comparator.naturalOrder()));
    }
}
