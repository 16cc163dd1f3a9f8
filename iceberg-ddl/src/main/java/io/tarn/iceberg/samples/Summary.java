package io.tarn.iceberg.samples;

/**
 * What is kept of one series over a span of time. It merges with the summary of the next span, and is enough to give
 * the exact result of each range function that Tarn pushes down. Stale markers count only in {@code endsStale}.
 *
 * @param count with none, the other fields but {@code endsStale} mean nothing
 * @param min NaN only if every sample is; likewise {@code max}
 * @param priorTime the time of the sample before the last; {@link #NO_TIME} if there is none
 * @param resetSum the sum of the values just before each reset
 * @param deltaCount how many of the samples are deltas
 * @param endsStale whether a stale marker is the newest thing in the span
 */
public record Summary(
        long count,
        double sum,
        double min,
        double max,
        Edge first,
        Edge last,
        long priorTime,
        double resetSum,
        long resets,
        long deltaCount,
        boolean endsStale) {
    public static final long NO_TIME = Long.MIN_VALUE;

    /** As in SQL: a sum this much smaller than its parts may have lost digits. */
    public static final double CANCELLATION = 1e-5;

    private static final Edge NO_EDGE = new Edge(0, Double.NaN, 0, false);

    public static final Summary EMPTY =
            new Summary(0, 0, Double.NaN, Double.NaN, NO_EDGE, NO_EDGE, NO_TIME, 0, 0, 0, false);

    /** A span with stale markers and nothing else. */
    public static final Summary ONLY_STALE =
            new Summary(0, 0, Double.NaN, Double.NaN, NO_EDGE, NO_EDGE, NO_TIME, 0, 0, 0, true);

    /** The first or last sample. */
    public record Edge(long time, double value, long startTime, boolean delta) {}

    /** Summarizes the samples from index {@code from} up to, not including, {@code to}. */
    public static Summary of(Samples samples, int from, int to) {
        CompensatedSum sum = new CompensatedSum();
        double min = Double.NaN;
        double max = Double.NaN;
        double resetSum = 0;
        long count = 0;
        long resets = 0;
        long deltaCount = 0;
        int first = -1;
        int prior = -1;
        int last = -1;
        for (int i = from; i < to; i++) {
            if (samples.isStale(i)) {
                continue;
            }
            double value = samples.value(i);
            if (last < 0) {
                first = i;
            } else if (Samples.isReset(
                    samples.value(last), samples.startTime(last), value, samples.startTime(i), samples.isDelta(i))) {
                resetSum += samples.value(last);
                resets++;
            }
            sum.add(value);
            min = least(min, value);
            max = greatest(max, value);
            deltaCount += samples.isDelta(i) ? 1 : 0;
            count++;
            prior = last;
            last = i;
        }
        boolean endsStale = to > from && samples.isStale(to - 1);
        return new Summary(
                count,
                sum.value(),
                min,
                max,
                edge(samples, first),
                edge(samples, last),
                prior < 0 ? NO_TIME : samples.time(prior),
                resetSum,
                resets,
                deltaCount,
                endsStale);
    }

    /** This span followed by a later one. */
    public Summary followedBy(Summary later) {
        if (later.count == 0) {
            return new Summary(
                    count,
                    sum,
                    min,
                    max,
                    first,
                    last,
                    priorTime,
                    resetSum,
                    resets,
                    deltaCount,
                    endsStale || later.endsStale);
        }
        if (count == 0) {
            return later;
        }
        boolean reset = Samples.isReset(
                last.value, last.startTime, later.first.value, later.first.startTime, later.first.delta);
        return new Summary(
                count + later.count,
                sum + later.sum,
                least(min, later.min),
                greatest(max, later.max),
                first,
                later.last,
                later.count == 1 ? last.time : later.priorTime,
                resetSum + (reset ? last.value : 0) + later.resetSum,
                resets + (reset ? 1 : 0) + later.resets,
                deltaCount + later.deltaCount,
                later.endsStale);
    }

    /** How much a counter grew from the first sample to the last, across its resets. */
    public double increase() {
        return last.value - first.value + resetSum;
    }

    /**
     * Whether negative samples may have all but cancelled the other terms of the increase. The order of adding them then
     * matters, and summaries add them in another order than samples do.
     */
    public boolean increaseMayHaveCancelled() {
        return min < 0 && Math.abs(isAllDelta() ? sum : increase()) < CANCELLATION * (double) count * -min;
    }

    /** Whether the samples are increments, so that their sum is the increase over the whole span. */
    public boolean isAllDelta() {
        return count > 0 && deltaCount == count;
    }

    private static Edge edge(Samples samples, int index) {
        return index < 0
                ? NO_EDGE
                : new Edge(samples.time(index), samples.value(index), samples.startTime(index), samples.isDelta(index));
    }

    private static double least(double known, double value) {
        return value < known || Double.isNaN(known) ? value : known;
    }

    private static double greatest(double known, double value) {
        return value > known || Double.isNaN(known) ? value : known;
    }
}
