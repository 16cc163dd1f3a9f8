package io.tarn.flink.maintenance;

import java.util.function.Predicate;
import org.apache.iceberg.ManifestFile;
import org.apache.iceberg.Snapshot;
import org.apache.iceberg.Table;

/** Regroups the small manifests that compaction leaves, by time. The ingest job's own are merged as it commits. */
final class ManifestRewrite {
    private static final int TOLERATED = 2;
    private static final long SMALL_BYTES = 256 << 10;
    private static final int PARTITIONS_PER_MANIFEST = 366;

    private ManifestRewrite() {}

    static Outcome run(Table table, boolean dryRun) {
        Predicate<ManifestFile> isSmall =
                manifest -> manifest.partitionSpecId() == table.spec().specId() && manifest.length() < SMALL_BYTES;
        Snapshot current = table.currentSnapshot();
        // One that the last rewrite made is as large as its days make it.
        long count = current == null
                ? 0
                : current.dataManifests(table.io()).stream()
                        .filter(isSmall)
                        .filter(manifest -> manifest.hasAddedFiles() || manifest.hasDeletedFiles())
                        .count();
        if (count <= TOLERATED) {
            return new Outcome(0, "few enough already");
        }
        if (!dryRun) {
            table.rewriteManifests()
                    .rewriteIf(isSmall)
                    .clusterBy(file -> Math.floorDiv(file.partition().get(0, Integer.class), PARTITIONS_PER_MANIFEST))
                    .commit();
        }
        return new Outcome(count, count + " new manifests" + (dryRun ? " would be regrouped" : " regrouped"));
    }
}
