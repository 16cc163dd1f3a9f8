package io.tarn.agent.queue;

import io.tarn.agent.notice.Notices;
import io.tarn.wire.Alert;
import io.tarn.wire.Batch;
import io.tarn.wire.Labels;
import io.tarn.wire.LogRecord;
import io.tarn.wire.Series;
import io.tarn.wire.Severity;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Where collectors put what they have. A collector that gets past this may forget it. */
public final class Outbox {
    private static final int SERIES_PER_BATCH = 2000;
    private static final Duration DISK_PAUSE = Duration.ofSeconds(1);
    private static final String SUBJECT = "writing the queue";

    private final DiskQueue queue;
    private final Labels hostLabels;
    private final Notices notices;
    private final boolean waitsForDisk;

    /** If it waits for the disk, a full one holds the collectors up and log lines stay in their files. If not, it is an error. */
    public Outbox(DiskQueue queue, Labels hostLabels, Notices notices, boolean waitsForDisk) {
        this.queue = queue;
        this.hostLabels = hostLabels;
        this.notices = notices;
        this.waitsForDisk = waitsForDisk;
    }

    public Optional<DataInputStream> state(String name) {
        return queue.state(name);
    }

    public void metrics(List<Series> series) throws InterruptedException {
        List<DiskQueue.Draft> drafts = new ArrayList<>();
        for (int from = 0; from < series.size(); from += SERIES_PER_BATCH) {
            List<Series> part = series.subList(from, Math.min(series.size(), from + SERIES_PER_BATCH));
            drafts.add(new DiskQueue.Draft(
                    Priority.METRICS, key -> new Batch(key, hostLabels, part, List.of(), List.of())));
        }
        commit(drafts, Map.of());
    }

    public void logs(List<LogRecord> records, String name, byte[] state) throws InterruptedException {
        List<DiskQueue.Draft> drafts = new ArrayList<>();
        for (Priority priority : List.of(Priority.LOGS, Priority.CRITICAL_LOGS)) {
            List<LogRecord> part = records.stream()
                    .filter(record -> priorityOf(record) == priority)
                    .toList();
            if (!part.isEmpty()) {
                drafts.add(
                        new DiskQueue.Draft(priority, key -> new Batch(key, hostLabels, List.of(), part, List.of())));
            }
        }
        commit(drafts, Map.of(name, state));
    }

    private static Priority priorityOf(LogRecord record) {
        return record.severity() == Severity.ERROR || record.severity() == Severity.CRITICAL
                ? Priority.CRITICAL_LOGS
                : Priority.LOGS;
    }

    public void alerts(List<Alert> alerts, String name, byte[] state) throws InterruptedException {
        commit(
                List.of(new DiskQueue.Draft(
                        Priority.ALERTS, key -> new Batch(key, hostLabels, List.of(), List.of(), alerts))),
                Map.of(name, state));
    }

    private void commit(List<DiskQueue.Draft> drafts, Map<String, byte[]> states) throws InterruptedException {
        while (true) {
            try {
                queue.commit(drafts, states);
                notices.solved(SUBJECT);
                return;
            } catch (IOException e) {
                if (!waitsForDisk) {
                    throw new UncheckedIOException(e);
                }
                notices.problem(SUBJECT, e);
                Thread.sleep(DISK_PAUSE.toMillis());
            }
        }
    }
}
