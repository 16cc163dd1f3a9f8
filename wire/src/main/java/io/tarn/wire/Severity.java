package io.tarn.wire;

import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** How serious a log record is, least first. */
public enum Severity {
    UNKNOWN,
    TRACE,
    DEBUG,
    INFO,
    WARN,
    ERROR,
    CRITICAL;

    /** The labels and fields that may state it, the strongest first. */
    public static final List<String> FIELD_NAMES =
            List.of("level", "severity", "severity_text", "detected_level", "lvl");

    /** The name in tables and APIs. */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** From the names that loggers and syslog use, in any letter case. */
    public static Optional<Severity> parse(String name) {
        return Optional.ofNullable(
                switch (name.toLowerCase(Locale.ROOT)) {
                    case "unknown" -> UNKNOWN;
                    case "trace", "trc" -> TRACE;
                    case "debug", "dbg" -> DEBUG;
                    case "info", "inf", "information", "informational", "notice" -> INFO;
                    case "warn", "wrn", "warning" -> WARN;
                    case "error", "err", "eror", "severe" -> ERROR;
                    case "critical", "crit", "fatal", "panic", "alert", "emerg", "emergency" -> CRITICAL;
                    default -> null;
                });
    }
}
