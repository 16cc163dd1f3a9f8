package io.tarn.wire;

import java.util.Locale;

/** How serious a log record is, least first. */
public enum Severity {
    UNKNOWN,
    TRACE,
    DEBUG,
    INFO,
    WARN,
    ERROR,
    CRITICAL;

    /** The name in tables and APIs. */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
