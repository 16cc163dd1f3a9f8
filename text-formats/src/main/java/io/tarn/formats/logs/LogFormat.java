package io.tarn.formats.logs;

/** How the records of a log are written. */
public enum LogFormat {
    /** Decided for each record. */
    AUTO,
    PLAIN,
    JSON,
    LOGFMT
}
