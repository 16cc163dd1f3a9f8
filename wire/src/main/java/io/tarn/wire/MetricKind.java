package io.tarn.wire;

import java.util.Locale;
import java.util.stream.Stream;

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

    /** {@link #UNKNOWN} for any text that is not a {@link #label}. */
    public static MetricKind ofLabel(String label) {
        return Stream.of(values())
                .filter(kind -> kind.label().equals(label))
                .findFirst()
                .orElse(UNKNOWN);
    }

    /** The name that Prometheus's metadata API uses. */
    public String label() {
        return name().replace("_", "").toLowerCase(Locale.ROOT);
    }
}
