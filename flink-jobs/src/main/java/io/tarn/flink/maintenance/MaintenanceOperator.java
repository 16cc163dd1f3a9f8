package io.tarn.flink.maintenance;

import io.tarn.config.MaintenanceSettings;
import io.tarn.config.RollupSettings;
import io.tarn.config.Schedule;
import io.tarn.config.TarnConfig;
import io.tarn.iceberg.catalog.CatalogAccess;
import io.tarn.iceberg.catalog.Lakehouse;
import io.tarn.iceberg.maintenance.RunRequest;
import io.tarn.iceberg.maintenance.TaskReport;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;

/** Runs the tasks when a schedule is due or a request comes, one run at a time. A run that overlaps a due time skips it. */
final class MaintenanceOperator extends AbstractStreamOperator<Void> implements OneInputStreamOperator<String, Void> {
    private static final long serialVersionUID = 1L;

    private final CatalogAccess catalog;
    private final MaintenanceSettings settings;
    private final RollupSettings rollups;
    private final List<String> configFiles;

    /** The files are read again for every run, for their retention settings. */
    MaintenanceOperator(TarnConfig config, List<Path> configFiles) {
        this.catalog = new CatalogAccess(config.catalog());
        this.settings = config.maintenance();
        this.rollups = config.rollups();
        this.configFiles = configFiles.stream()
                .map(file -> file.toAbsolutePath().toString())
                .toList();
    }

    @Override
    public void open() throws Exception {
        super.open();
        arm(settings.schedule(), EnumSet.complementOf(EnumSet.of(Task.REMOVE_ORPHANS)));
        arm(settings.orphansSchedule(), EnumSet.of(Task.REMOVE_ORPHANS));
    }

    @SuppressWarnings("FutureReturnValueIgnored") // Flink fails the task if a timer throws.
    private void arm(Schedule schedule, Set<Task> tasks) {
        schedule.nextAfter(now())
                .ifPresent(due -> getProcessingTimeService().registerTimer(due.toEpochMilli(), time -> {
                    run(RunRequest.create(false), "schedule", tasks, rollups);
                    arm(schedule, tasks);
                }));
    }

    private Instant now() {
        return Instant.ofEpochMilli(getProcessingTimeService().getCurrentProcessingTime());
    }

    @Override
    public void processElement(StreamRecord<String> element) throws Exception {
        Optional<RunRequest> request = RunRequest.parse(element.getValue());
        if (request.isPresent()) {
            run(
                    request.get(),
                    "request",
                    EnumSet.allOf(Task.class),
                    new RollupSettings(rollups.tiers(), Duration.ZERO));
        }
    }

    /** Recent requests are read again after a restart, which resumes one that was cut short. */
    private void run(RunRequest run, String cause, Set<Task> tasks, RollupSettings sealing)
            throws IOException, InterruptedException {
        try (Lakehouse lakehouse = new Lakehouse(catalog)) {
            if (!new RunLog(lakehouse).has(run.runId(), now())) {
                Instant start = now();
                RetentionSource retention =
                        new RetentionSource(configFiles.stream().map(Path::of).toList());
                List<TaskReport> reports =
                        new Maintainer(lakehouse, settings, sealing, retention, this::now).run(tasks, run.dryRun());
                new RunLog(lakehouse).add(run, cause, start, reports);
            }
        }
    }
}
