package io.tarn.iceberg.rows;

import io.tarn.wire.Alert;
import io.tarn.wire.Batch;
import io.tarn.wire.BatchKey;
import io.tarn.wire.Digest;
import io.tarn.wire.Hash128;
import io.tarn.wire.Labels;
import io.tarn.wire.LogRecord;
import java.util.List;

/**
 * A row of {@code logs_raw} or {@code alerts_raw}. Two equal rows are one event, sent twice.
 *
 * @param level a log record's severity, or an alert's state
 * @param source a log record's target, or an alert's name
 * @param message empty for an alert
 */
public record Event(
        long timeNanos,
        String host,
        String level,
        String source,
        String message,
        Labels attributes,
        Labels labels,
        BatchKey batch,
        int ordinal) {
    /** Stands for the batch of a line from a sender that numbers nothing, so that a repeat in another request is an equal row. */
    public static final BatchKey UNNUMBERED = new BatchKey("", "", 0, 0);

    public static final String HOST_LABEL = "host";

    private static final long BYTES_OF_OBJECTS = 150;
    private static final long BYTES_PER_LABEL = 100;
    private static final List<String> SHIPPERS_HOST_LABELS =
            List.of(HOST_LABEL, "hostname", "host_name", "node_name", "instance");

    public static Event ofLog(Batch batch, int ordinal) {
        LogRecord log = batch.logs().get(ordinal);
        Labels labels = batch.hostLabels().withAll(log.stream());
        boolean numbered = !batch.key().isFromContent();
        return new Event(
                log.timeNanos(),
                numbered ? hostOf(batch, labels) : labels.firstOf(SHIPPERS_HOST_LABELS),
                log.severity().label(),
                log.target(),
                log.message(),
                log.attributes(),
                labels,
                numbered ? batch.key() : UNNUMBERED,
                numbered ? ordinal : 0);
    }

    public static Event ofAlert(Batch batch, int ordinal) {
        Alert alert = batch.alerts().get(ordinal);
        return new Event(
                alert.timeNanos(),
                hostOf(batch, batch.hostLabels()),
                alert.state().label(),
                alert.name(),
                "",
                alert.attributes(),
                batch.hostLabels(),
                batch.key(),
                ordinal);
    }

    private static String hostOf(Batch batch, Labels labels) {
        String host = labels.get(HOST_LABEL);
        return host.isEmpty() ? batch.key().agentId() : host;
    }

    /** Whether an agent sent it. */
    public boolean isNumbered() {
        return !batch.agentId().isEmpty();
    }

    /** About what it takes in memory, without its labels, which it shares. */
    public long bytes() {
        return BYTES_OF_OBJECTS + message.length() + source.length() + bytesOf(attributes);
    }

    public static long bytesOf(Labels labels) {
        return labels.characters() + BYTES_PER_LABEL * labels.size();
    }

    /** With the time, the batch and the ordinal, this tells it from any other. */
    public Hash128 content() {
        return new Digest()
                .add(level)
                .add(source)
                .add(message)
                .add(attributes)
                .add(labels)
                .finish();
    }
}
