package io.tarn.flink.maintenance;

import io.tarn.config.MaintenanceSettings;
import io.tarn.config.Schedule;
import io.tarn.iceberg.catalog.CatalogAccess;
import io.tarn.iceberg.catalog.Lakehouse;
import io.tarn.iceberg.maintenance.RunRequest;
import io.tarn.iceberg.maintenance.TaskReport;
import java.io.IOException;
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

    MaintenanceOperator(CatalogAccess catalog, MaintenanceSettings settings) {
        this.catalog = catalog;
        this.settings = settings;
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
                    run(RunRequest.create(false), "schedule", tasks);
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
            run(request.get(), "request", EnumSet.allOf(Task.class));
        }
    }

    /** Recent requests are read again after a restart, which resumes one that was cut short. */
    private void run(RunRequest run, String cause, Set<Task> tasks) throws IOException, InterruptedException {
        try (Lakehouse lakehouse = new Lakehouse(catalog)) {
            if (!new RunLog(lakehouse).has(run.runId(), now())) {
                Instant start = now();
                List<TaskReport> reports = new Maintainer(lakehouse, settings, this::now).run(tasks, run.dryRun());
                new RunLog(lakehouse).add(run, cause, start, reports);
            }
        }
    }
}
