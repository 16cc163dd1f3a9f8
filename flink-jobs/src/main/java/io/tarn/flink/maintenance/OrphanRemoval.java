package io.tarn.flink.maintenance;

import io.tarn.flink.lake.Stamp;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.iceberg.ContentFile;
import org.apache.iceberg.HasTableOperations;
import org.apache.iceberg.ManifestContent;
import org.apache.iceberg.ManifestFile;
import org.apache.iceberg.ManifestFiles;
import org.apache.iceberg.ManifestReader;
import org.apache.iceberg.ReachableFileUtil;
import org.apache.iceberg.Snapshot;
import org.apache.iceberg.Table;
import org.apache.iceberg.io.FileInfo;
import org.apache.iceberg.io.SupportsPrefixOperations;

/** Deletes the files under a table that nothing refers to: those of commits that never happened. */
final class OrphanRemoval {
    private static final Pattern METADATA_FILE = Pattern.compile("(\\d{1,18})-.*\\.metadata\\.json");

    private OrphanRemoval() {}

    /** Files wait in the checkpoints of an {@code ingested} table's job for as long as that job is down. */
    static Outcome run(Table table, boolean ingested, Duration age, Instant now, boolean dryRun) throws IOException {
        long until = Math.min(now.toEpochMilli(), ingested ? lastIngestCommit(table) : Long.MAX_VALUE) - age.toMillis();
        // A commit that lost a race leaves a metadata file. Once its version is taken it can never land, so it need not
        // age.
        long currentVersion = versionOf(
                        ((HasTableOperations) table).operations().current().metadataFileLocation())
                .orElse(-1L);
        // By name, which is unique, because one location can be spelled in several ways.
        Map<String, String> unclaimed = new HashMap<>();
        for (FileInfo file : ((SupportsPrefixOperations) table.io()).listPrefix(table.location() + "/")) {
            if (file.createdAtMillis() < until
                    || versionOf(file.location())
                            .filter(version -> version <= currentVersion)
                            .isPresent()) {
                unclaimed.put(nameOf(file.location()), file.location());
            }
        }
        if (!unclaimed.isEmpty()) {
            table.refresh();
            forEachReference(table, location -> unclaimed.remove(nameOf(location)));
        }
        if (!dryRun) {
            unclaimed.values().forEach(table.io()::deleteFile);
        }
        return new Outcome(unclaimed.size(), unclaimed.size() + " files" + (dryRun ? " would be deleted" : " deleted"));
    }

    /** A job commits what it has restored before anything else, so no file much older than this still waits. */
    private static long lastIngestCommit(Table table) {
        return Stamp.newest(table).map(Stamp::timeMillis).orElse(0L);
    }

    private static void forEachReference(Table table, Consumer<String> each) throws IOException {
        ReachableFileUtil.metadataFileLocations(table, false).forEach(each);
        ReachableFileUtil.statisticsFilesLocations(table).forEach(each);
        Set<ManifestFile> manifests = new HashSet<>();
        for (Snapshot snapshot : table.snapshots()) {
            each.accept(snapshot.manifestListLocation());
            manifests.addAll(snapshot.allManifests(table.io()));
        }
        for (ManifestFile manifest : manifests) {
            each.accept(manifest.path());
            try (ManifestReader<? extends ContentFile<?>> files = manifest.content() == ManifestContent.DATA
                    ? ManifestFiles.read(manifest, table.io(), table.specs())
                    : ManifestFiles.readDeleteManifest(manifest, table.io(), table.specs())) {
                files.forEach(file -> each.accept(file.location()));
            }
        }
    }

    private static Optional<Long> versionOf(String location) {
        Matcher name = METADATA_FILE.matcher(nameOf(location));
        return name.matches() ? Optional.of(Long.parseLong(name.group(1))) : Optional.empty();
    }

    private static String nameOf(String location) {
        return location.substring(location.lastIndexOf('/') + 1);
    }
}
