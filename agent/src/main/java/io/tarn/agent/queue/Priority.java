package io.tarn.agent.queue;

import java.util.Locale;

/** What a queued batch holds. A full queue drops the first of these first. */
public enum Priority {
    LOGS,
    /** Errors and worse. */
    CRITICAL_LOGS,
    METRICS,
    ALERTS;

    /** In the names of files, and in the agent's metrics. */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
