package io.tarn.wire;

import java.util.Locale;

/** The OpenMetrics metric types. */
public enum MetricKind {
    UNKNOWN,
    COUNTER,
    GAUGE,
    HISTOGRAM,
    GAUGE_HISTOGRAM,
    SUMMARY,
    INFO,
    STATE_SET;

    /** The name that Prometheus's metadata API uses. */
    public String label() {
        return name().replace("_", "").toLowerCase(Locale.ROOT);
    }
}
