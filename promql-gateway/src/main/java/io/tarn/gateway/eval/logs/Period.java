package io.tarn.gateway.eval.logs;

import java.util.concurrent.TimeUnit;

/** The Unix nanoseconds from one time to another, both included. */
public record Period(long fromNanos, long untilNanos) {
    public static final Period ALL = new Period(Long.MIN_VALUE, Long.MAX_VALUE);

    private static final Period EMPTY = new Period(0, -1);
    private static final long NANOS_PER_MILLI = 1_000_000;

    /** {@code [from, to)}. */
    public static Period before(long fromNanos, long toNanos) {
        return toNanos <= fromNanos ? EMPTY : new Period(fromNanos, toNanos - 1);
    }

    /** {@code (after, until]}, as a window is. */
    static Period ofWindow(long afterMillis, long untilMillis) {
        return new Period(Long.MIN_VALUE, TimeUnit.MILLISECONDS.toNanos(untilMillis))
                .past(TimeUnit.MILLISECONDS.toNanos(afterMillis), false);
    }

    /** A window's edges are whole milliseconds, so a time lies in the same windows as this one does. */
    static long ceilingMillis(long nanos) {
        return Math.floorDiv(nanos, NANOS_PER_MILLI) + (nanos % NANOS_PER_MILLI == 0 ? 0 : 1);
    }

    /** Up to the second time, which is left out. */
    public static Period ofMillis(long from, long to) {
        return before(TimeUnit.MILLISECONDS.toNanos(from), TimeUnit.MILLISECONDS.toNanos(to));
    }

    public boolean isEmpty() {
        return fromNanos > untilNanos;
    }

    boolean contains(long nanos) {
        return nanos >= fromNanos && nanos <= untilNanos;
    }

    /** What a reader meets up to a time, and at it. */
    Period upTo(long nanos, boolean newestFirst) {
        return newestFirst
                ? new Period(Math.max(fromNanos, nanos), untilNanos)
                : new Period(fromNanos, Math.min(untilNanos, nanos));
    }

    /** What a reader meets after a time. */
    Period past(long nanos, boolean newestFirst) {
        return nanos == (newestFirst ? Long.MIN_VALUE : Long.MAX_VALUE)
                ? EMPTY
                : upTo(newestFirst ? nanos - 1 : nanos + 1, !newestFirst);
    }
}
