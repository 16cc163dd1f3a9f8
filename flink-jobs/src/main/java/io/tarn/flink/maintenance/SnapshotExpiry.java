package io.tarn.flink.maintenance;

import io.tarn.config.MaintenanceSettings;
import io.tarn.flink.lake.Stamp;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.iceberg.DataOperations;
import org.apache.iceberg.ExpireSnapshots;
import org.apache.iceberg.Snapshot;
import org.apache.iceberg.SnapshotRef;
import org.apache.iceberg.Table;

/** Expires old snapshots, with the files that only they refer to. */
final class SnapshotExpiry {
    private SnapshotExpiry() {}

    static Outcome run(Table table, MaintenanceSettings settings, Instant now, boolean dryRun) {
        List<Long> expired = choose(table, settings, now);
        if (!dryRun && !expired.isEmpty()) {
            // By id, since a count or an age would mean other snapshots if the commit had to be tried again.
            ExpireSnapshots expiry = table.expireSnapshots().expireOlderThan(0);
            expired.forEach(expiry::expireSnapshotId);
            expiry.commit();
        }
        return new Outcome(expired.size(), expired.size() + " snapshots" + (dryRun ? " would be expired" : " expired"));
    }

    /**
     * A restored ingest job learns what it has committed by walking back to its newest stamp, so that snapshot and all
     * after it stay, however old. So do tags and branches.
     */
    private static List<Long> choose(Table table, MaintenanceSettings settings, Instant now) {
        long stamped = Stamp.newest(table).map(Stamp::sequenceNumber).orElse(Long.MAX_VALUE);
        Set<Long> named =
                table.refs().values().stream().map(SnapshotRef::snapshotId).collect(Collectors.toSet());
        List<Snapshot> newestFirst = new ArrayList<>();
        table.snapshots().forEach(newestFirst::add);
        newestFirst.sort(Comparator.comparingLong(Snapshot::sequenceNumber).reversed());
        List<Long> expired = new ArrayList<>();
        // Rewrites do not count, or a burst of them would expire what a query began to read a moment ago.
        int newerChanges = 0;
        for (int i = 1; i < newestFirst.size(); i++) {
            newerChanges += newestFirst.get(i - 1).operation().equals(DataOperations.REPLACE) ? 0 : 1;
            Snapshot snapshot = newestFirst.get(i);
            boolean old = newerChanges >= settings.maxSnapshots()
                    || newestFirst.get(i - 1).timestampMillis()
                            <= now.minus(settings.keepSnapshots()).toEpochMilli();
            if (old && snapshot.sequenceNumber() < stamped && !named.contains(snapshot.snapshotId())) {
                expired.add(snapshot.snapshotId());
            }
        }
        return expired;
    }
}
