package io.tarn.flink.maintenance;

import io.tarn.config.ConfigException;
import io.tarn.config.MaintenanceSettings;
import io.tarn.config.RetentionSettings;
import io.tarn.config.RollupSettings;
import io.tarn.config.Tier;
import io.tarn.flink.compact.Compactor;
import io.tarn.flink.compact.FileGroups;
import io.tarn.flink.files.StoredFile;
import io.tarn.flink.files.TableVersion;
import io.tarn.flink.retention.Retention;
import io.tarn.flink.rollup.TierUpdate;
import io.tarn.iceberg.catalog.Lakehouse;
import io.tarn.iceberg.maintenance.TaskReport;
import io.tarn.iceberg.tables.LakeTable;
import io.tarn.iceberg.tables.Partitioning;
import io.tarn.iceberg.tables.TableDefinition;
import io.tarn.iceberg.tables.TableDefinitions;
import java.io.IOException;
import java.time.Instant;
import java.time.InstantSource;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs tasks on every table. It holds no lock and no state: each step is one Iceberg commit, which a rival's makes fail. */
final class Maintainer {
    private static final Logger LOG = LoggerFactory.getLogger(Maintainer.class);
    private static final int ATTEMPTS = 3;
    private static final long SORT_BYTES = 192L << 20;

    private interface Work {
        Outcome run() throws IOException;
    }

    private final Lakehouse lakehouse;
    private final MaintenanceSettings settings;
    private final RollupSettings rollups;
    private final Supplier<RetentionSettings> retention;
    private final InstantSource clock;

    Maintainer(
            Lakehouse lakehouse,
            MaintenanceSettings settings,
            RollupSettings rollups,
            Supplier<RetentionSettings> retention,
            InstantSource clock) {
        this.lakehouse = lakehouse;
        this.settings = settings;
        this.rollups = rollups;
        this.retention = retention;
        this.clock = clock;
    }

    /** A task that fails is reported, and the others still run. */
    List<TaskReport> run(Set<Task> tasks, boolean dryRun) throws InterruptedException {
        List<TaskReport> reports = new ArrayList<>();
        // Before compaction, so that what arrives during it does not make new buckets dirty at once.
        Instant endedBy = clock.instant().minus(rollups.delay());
        for (Task task : EnumSet.copyOf(tasks)) {
            LOG.info("Running {}", task.label());
            if (task == Task.ROLL_UP) {
                for (Tier tier : Tier.values()) {
                    reports.add(attempt(task, tier.tableName(), () -> rollUp(tier, endedBy, dryRun)));
                }
                continue;
            }
            for (TableDefinition definition : TableDefinitions.all()) {
                reports.add(attempt(task, definition.name(), () -> run(task, definition, dryRun)));
            }
        }
        return reports;
    }

    private TaskReport attempt(Task task, String table, Work work) throws InterruptedException {
        long start = clock.millis();
        for (int attempt = 1; ; attempt++) {
            if (Thread.interrupted()) {
                throw new InterruptedException();
            }
            try {
                Outcome outcome = work.run();
                return new TaskReport(
                        table, task.label(), true, outcome.items(), outcome.detail(), clock.millis() - start);
            } catch (ConfigException e) {
                return new TaskReport(
                        table, task.label(), false, 0, String.valueOf(e.getMessage()), clock.millis() - start);
            } catch (IOException | RuntimeException e) {
                // A rival shows in many ways: a failed commit, or a file that it has deleted. A new plan mends each.
                if (attempt == ATTEMPTS) {
                    LOG.error("{} of {} failed; no data is at risk", task.label(), table, e);
                    return new TaskReport(table, task.label(), false, 0, e.toString(), clock.millis() - start);
                }
            }
        }
    }

    private Outcome run(Task task, TableDefinition definition, boolean dryRun) throws IOException {
        return switch (task) {
            case COMPACT -> compact(definition, FileGroups::landed, dryRun);
            case ROLL_UP -> throw new IllegalArgumentException("only a tier is rolled up");
            case APPLY_RETENTION -> applyRetention(definition, dryRun);
            case MERGE -> compact(definition, FileGroups::small, dryRun);
            case REWRITE_MANIFESTS -> ManifestRewrite.run(lakehouse.load(definition), dryRun);
            case EXPIRE_SNAPSHOTS -> SnapshotExpiry.run(lakehouse.load(definition), settings, clock.instant(), dryRun);
            case REMOVE_ORPHANS ->
                OrphanRemoval.run(
                        lakehouse.load(definition),
                        Stream.of(LakeTable.values()).anyMatch(definition::is),
                        settings.orphanAge(),
                        clock.instant(),
                        dryRun);
        };
    }

    private Outcome compact(
            TableDefinition definition, Function<List<StoredFile>, List<List<StoredFile>>> choose, boolean dryRun)
            throws IOException {
        TableVersion table = TableVersion.current(lakehouse, definition);
        List<List<StoredFile>> groups = choose.apply(table.files());
        if (dryRun) {
            long files = groups.stream().mapToLong(List::size).sum();
            return new Outcome(files, files + " files would be rewritten");
        }
        Compactor.Result result = new Compactor(table, SORT_BYTES).compact(groups);
        return new Outcome(
                result.files(),
                result.files() + " files rewritten, " + result.repeats()
                        + (definition.is(LakeTable.USAGE) ? " rows added into others" : " repeated rows dropped"));
    }

    private Outcome rollUp(Tier tier, Instant endedBy, boolean dryRun) throws IOException {
        if (dryRun) {
            return new Outcome(0, "not tried in a dry run");
        }
        TierUpdate.Result result = new TierUpdate(lakehouse, rollups, tier).run(endedBy);
        return new Outcome(
                result.buckets(),
                rollups.tiers().contains(tier)
                        ? result.buckets() + " buckets written, " + result.rebuilt() + " of them in place of dirty ones"
                        : "switched off");
    }

    private Outcome applyRetention(TableDefinition definition, boolean dryRun) throws IOException {
        RetentionSettings rules = retention.get();
        if (!rules.enabled()) {
            return new Outcome(0, "switched off");
        }
        Retention task = new Retention(lakehouse, definition, rules, rollups, clock.instant());
        Retention.Result result = dryRun ? task.preview() : task.apply();
        String removed = result.rows() == 0
                ? "nothing removed"
                : result.rows() + " rows from before "
                        + LocalDate.ofEpochDay(Partitioning.DAY.of(result.beforeMillis())) + ", in " + result.files()
                        + " files," + (dryRun ? " would be removed" : " removed");
        return new Outcome(
                result.rows(),
                removed
                        + (result.waitingFiles() == 0
                                ? ""
                                : "; " + result.waitingFiles() + " files wait to be compacted or rolled up"));
    }
}
