package io.tarn.gateway.syntax;

/**
 * When a query is evaluated, in milliseconds. Expressions can refer to all three.
 *
 * @param step 0 for an instant query, whose start and end are the same
 */
public record QueryTimes(long start, long end, long step) {
    /** Far beyond any stored time, and far enough from overflow for offsets and ranges to be added. */
    public static final long MAX_MILLIS = 10_000_000_000_000_000L;

    public static QueryTimes instant(long time) {
        return new QueryTimes(time, time, 0);
    }

    public boolean isRange() {
        return step > 0;
    }
}
