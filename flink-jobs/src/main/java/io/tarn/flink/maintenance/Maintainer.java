package io.tarn.flink.maintenance;

import io.tarn.config.MaintenanceSettings;
import io.tarn.flink.compact.Compactor;
import io.tarn.iceberg.catalog.Lakehouse;
import io.tarn.iceberg.maintenance.TaskReport;
import io.tarn.iceberg.tables.RunsTable;
import io.tarn.iceberg.tables.TableDefinition;
import io.tarn.iceberg.tables.TableDefinitions;
import java.io.IOException;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.apache.iceberg.Table;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs tasks on every table. It holds no lock and no state: each step is one Iceberg commit, which a rival's makes fail. */
final class Maintainer {
    private static final Logger LOG = LoggerFactory.getLogger(Maintainer.class);
    private static final int ATTEMPTS = 3;
    private static final long SORT_BYTES = 192L << 20;

    private final Lakehouse lakehouse;
    private final MaintenanceSettings settings;
    private final InstantSource clock;

    Maintainer(Lakehouse lakehouse, MaintenanceSettings settings, InstantSource clock) {
        this.lakehouse = lakehouse;
        this.settings = settings;
        this.clock = clock;
    }

    /** A task that fails is reported, and the others still run. */
    List<TaskReport> run(Set<Task> tasks, boolean dryRun) throws InterruptedException {
        List<TaskReport> reports = new ArrayList<>();
        for (TableDefinition definition : TableDefinitions.all()) {
            for (Task task : EnumSet.copyOf(tasks)) {
                reports.add(attempt(task, definition, dryRun));
            }
        }
        return reports;
    }

    private TaskReport attempt(Task task, TableDefinition definition, boolean dryRun) throws InterruptedException {
        long start = clock.millis();
        for (int attempt = 1; ; attempt++) {
            if (Thread.interrupted()) {
                throw new InterruptedException();
            }
            try {
                Outcome outcome = run(task, definition, dryRun);
                return new TaskReport(
                        definition.name(),
                        task.label(),
                        true,
                        outcome.items(),
                        outcome.detail(),
                        clock.millis() - start);
            } catch (IOException | RuntimeException e) {
                // A rival shows in many ways: a failed commit, or a file that it has deleted. A new plan mends each.
                if (attempt == ATTEMPTS) {
                    LOG.error("{} of {} failed; no data is at risk", task.label(), definition.name(), e);
                    return new TaskReport(
                            definition.name(), task.label(), false, 0, e.toString(), clock.millis() - start);
                }
            }
        }
    }

    private Outcome run(Task task, TableDefinition definition, boolean dryRun) throws IOException {
        Table table = lakehouse.load(definition);
        return switch (task) {
            case COMPACT -> compact(new Compactor(table, definition, SORT_BYTES), dryRun);
            case REWRITE_MANIFESTS -> ManifestRewrite.run(table, dryRun);
            case EXPIRE_SNAPSHOTS -> SnapshotExpiry.run(table, settings, clock.instant(), dryRun);
            case REMOVE_ORPHANS ->
                OrphanRemoval.run(
                        table,
                        !definition.name().equals(RunsTable.NAME),
                        settings.orphanAge(),
                        clock.instant(),
                        dryRun);
        };
    }

    private static Outcome compact(Compactor compactor, boolean dryRun) throws IOException {
        if (dryRun) {
            long files = compactor.countCandidates();
            return new Outcome(files, files + " files would be rewritten");
        }
        Compactor.Result result = compactor.compact();
        return new Outcome(
                result.files(), result.files() + " files rewritten, " + result.repeats() + " repeated rows dropped");
    }
}
