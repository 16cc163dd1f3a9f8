package io.tarn.gateway.syntax;

import java.util.Optional;
import java.util.stream.Stream;

/** LogQL's functions of a range of lines. */
public enum LogFunction {
    COUNT_OVER_TIME,
    BYTES_OVER_TIME,
    BYTES_RATE,
    RATE,
    ABSENT_OVER_TIME,
    SUM_OVER_TIME,
    AVG_OVER_TIME,
    MIN_OVER_TIME,
    MAX_OVER_TIME,
    FIRST_OVER_TIME,
    LAST_OVER_TIME,
    STDDEV_OVER_TIME,
    STDVAR_OVER_TIME,
    QUANTILE_OVER_TIME;

    static Optional<LogFunction> of(Token name) {
        return Stream.of(values()).filter(function -> name.is(function.name())).findFirst();
    }

    boolean takesUnwrap() {
        return compareTo(RATE) >= 0;
    }

    boolean needsUnwrap() {
        return compareTo(SUM_OVER_TIME) >= 0;
    }

    /** Whether a window's value is a sum over its lines, perhaps divided by its width. */
    public boolean adds() {
        return compareTo(SUM_OVER_TIME) <= 0;
    }

    public boolean countsBytes() {
        return this == BYTES_OVER_TIME || this == BYTES_RATE;
    }

    public boolean isPerSecond() {
        return this == RATE || this == BYTES_RATE;
    }
}
