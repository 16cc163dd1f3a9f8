package io.tarn.gateway.plan;

import io.tarn.gateway.syntax.Builtin;
import java.util.Optional;
import java.util.stream.Stream;

/** The functions of one series over one window that a {@code Summary} is enough for. */
public enum WindowFunction {
    /** An instant selector: the newest sample, unless it is a stale marker. */
    INSTANT,
    /** The time of {@link #INSTANT}'s sample, in seconds. */
    TIMESTAMP,
    RATE,
    INCREASE,
    DELTA,
    RESETS,
    COUNT_OVER_TIME,
    SUM_OVER_TIME,
    AVG_OVER_TIME,
    MIN_OVER_TIME,
    MAX_OVER_TIME,
    FIRST_OVER_TIME,
    LAST_OVER_TIME,
    PRESENT_OVER_TIME;

    /** Empty unless it is a range function that a summary is enough for. */
    public static Optional<WindowFunction> of(Builtin function) {
        return Stream.of(values())
                .filter(window -> function.rangeArgument() >= 0 && window.name().equals(function.name()))
                .findFirst();
    }

    public boolean addsSamples() {
        return this == SUM_OVER_TIME || this == AVG_OVER_TIME;
    }

    public boolean addsResets() {
        return this == RATE || this == INCREASE;
    }

    /** Whether it sees stale markers. */
    public boolean isInstant() {
        return this == INSTANT || this == TIMESTAMP;
    }

    /** Whether only the newest thing in a window matters. */
    public boolean needsOnlyLast() {
        return isInstant() || this == LAST_OVER_TIME;
    }

    /** Whether the metric's name no longer describes its values. */
    public boolean dropsName() {
        return this != INSTANT && this != FIRST_OVER_TIME && this != LAST_OVER_TIME;
    }
}
