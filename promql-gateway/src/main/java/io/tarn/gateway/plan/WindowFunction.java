package io.tarn.gateway.plan;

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
    PRESENT_OVER_TIME
}
