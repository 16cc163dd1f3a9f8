package io.tarn.gateway.plan;

import io.tarn.gateway.syntax.QueryTimes;

/** Evenly spaced times, in milliseconds. The step is positive even where there is only one time. */
public record Grid(long start, long step, int count) {
    /** The caller has checked the number of steps. */
    public static Grid of(QueryTimes times) {
        return times.isRange()
                ? new Grid(
                        times.start(), times.step(), Math.toIntExact((times.end() - times.start()) / times.step() + 1))
                : new Grid(times.start(), 1, 1);
    }

    public long time(int index) {
        return start + index * step;
    }

    public long end() {
        return time(count - 1);
    }

    /** The times from index {@code from} up to, not including, {@code to}. */
    public Grid slice(int from, int to) {
        return new Grid(time(from), step, to - from);
    }
}
