package io.tarn.wire;

/** One log line, or one multi-line record. */
public record LogRecord(long timeNanos, Severity severity, String target, String message, Labels attributes) {}
