package io.tarn.formats.exposition;

/** The two text formats that a {@code /metrics} endpoint answers in. */
public enum Dialect {
    /** Times in whole milliseconds, and no exemplars or units. */
    PROMETHEUS,
    /** Times in seconds, and nothing after {@code # EOF}. */
    OPEN_METRICS
}
