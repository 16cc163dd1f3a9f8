package io.tarn.wire;

/**
 * One log line, or one multi-line record.
 *
 * @param stream labels that it shares with other records; they stand over the batch's host labels
 */
public record LogRecord(
        long timeNanos, Severity severity, String target, String message, Labels attributes, Labels stream) {
    public LogRecord(long timeNanos, Severity severity, String target, String message, Labels attributes) {
        this(timeNanos, severity, target, message, attributes, Labels.EMPTY);
    }
}
