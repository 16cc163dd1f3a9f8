package io.tarn.agent.metrics;

import io.tarn.agent.notice.Notices;
import io.tarn.agent.queue.DiskQueue;
import io.tarn.agent.queue.Priority;
import io.tarn.agent.queue.Uploader;
import io.tarn.agent.settings.AgentSettings;
import io.tarn.agent.settings.CheckSettings;
import io.tarn.wire.Labels;
import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.LongSupplier;

/** The agent's heartbeat, and the figures of its queue. */
public final class OwnMetrics implements Source {
    private static final String DROPPING = "tarn_agent_queue_dropping";

    /** The one check that needs no configuration. */
    public static final CheckSettings DROPS = new CheckSettings(
            "agent.queue_dropped",
            DROPPING,
            Map.of(),
            Optional.empty(),
            false,
            OptionalDouble.of(0),
            OptionalDouble.empty(),
            Duration.ZERO,
            Labels.of("severity", "critical"));

    private final AgentSettings settings;
    private final DiskQueue queue;
    private final Uploader uploader;
    private final LongSupplier logRecords;
    private final Notices notices;
    private final long startMillis = System.currentTimeMillis();
    private boolean reportedDrops;

    public OwnMetrics(
            AgentSettings settings, DiskQueue queue, Uploader uploader, LongSupplier logRecords, Notices notices) {
        this.settings = settings;
        this.queue = queue;
        this.uploader = uploader;
        this.logRecords = logRecords;
        this.notices = notices;
    }

    @Override
    public Labels labels() {
        return Labels.of("instance", settings.hostLabels().get(AgentSettings.HOST_LABEL), "job", "tarn-agent");
    }

    @Override
    public Duration interval() {
        return settings.interval();
    }

    @Override
    public void collect(Round round) {
        if (reportedDrops) {
            try {
                queue.dropsReported();
            } catch (IOException e) {
                notices.problem("the queue", e);
            }
        }
        reportedDrops = queue.isDropping();
        DiskQueue.Figures figures = queue.figures();
        round.gauge(
                "tarn_agent_heartbeat_timestamp_seconds",
                "When the agent last collected.",
                round.timeMillis() / 1000.0);
        round.gauge("tarn_agent_start_time_seconds", "When the agent started.", startMillis / 1000.0);
        round.gauge(
                "tarn_agent_queue_bytes", "The size of the batches that wait for upload.", (double) figures.bytes());
        round.gauge("tarn_agent_queue_max_bytes", "The size at which the queue drops batches.", (double)
                figures.maxBytes());
        round.gauge("tarn_agent_queue_batches", "Batches that wait for upload.", figures.batches());
        round.gauge("tarn_agent_queue_refused_batches", "Batches that are set aside.", figures.refused());
        round.gauge(DROPPING, "1 from a drop until the queue is half empty.", reportedDrops ? 1 : 0);
        for (Priority priority : Priority.values()) {
            round.counter(
                    "tarn_agent_queue_dropped_total",
                    "Batches dropped for lack of room.",
                    figures.dropped().getOrDefault(priority, 0L).doubleValue(),
                    "kind",
                    priority.label());
        }
        String uploads = "Attempts to upload a batch.";
        round.counter("tarn_agent_uploads_total", uploads, (double) uploader.acknowledged(), "outcome", "acknowledged");
        round.counter("tarn_agent_uploads_total", uploads, (double) uploader.refused(), "outcome", "refused");
        round.counter("tarn_agent_uploads_total", uploads, (double) uploader.failures(), "outcome", "failed");
        round.counter("tarn_agent_log_records_total", "Records read from log files.", (double) logRecords.getAsLong());
    }
}
