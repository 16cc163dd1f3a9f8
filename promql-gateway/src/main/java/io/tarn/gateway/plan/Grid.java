package io.tarn.gateway.plan;

/** Evenly spaced times, in milliseconds. The step is positive even where there is only one time. */
public record Grid(long start, long step, int count) {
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
