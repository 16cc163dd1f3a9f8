package io.tarn.gateway.eval;

/** One classic histogram at one step: cumulative counts under rising bounds. It is refilled for each step. */
final class Buckets {
    /** Counts closer than this, relative to their sum, differ only by rounding. */
    private static final double ROUNDING = 1e-12;

    private final double[] bounds;
    private final double[] counts;
    private int size;

    Buckets(int capacity) {
        bounds = new double[capacity];
        counts = new double[capacity];
    }

    void clear() {
        size = 0;
    }

    boolean isEmpty() {
        return size == 0;
    }

    /** Bounds come in order. Two spellings of one bound add up. */
    void add(double bound, double count) {
        if (size > 0 && bounds[size - 1] == bound) {
            counts[size - 1] += count;
        } else {
            bounds[size] = bound;
            counts[size++] = count;
        }
    }

    /** Raises counts that fall, and tells whether any fell by more than rounding. */
    boolean makeMonotonic() {
        boolean fell = false;
        for (int i = 1; i < size; i++) {
            double before = counts[i - 1];
            boolean rounding = Math.abs(counts[i] - before) < ROUNDING * (Math.abs(counts[i]) + Math.abs(before));
            if (rounding || counts[i] < before) {
                fell |= !rounding;
                counts[i] = before;
            }
        }
        return fell;
    }

    /** Observations are taken to be spread evenly within their bucket. */
    double quantile(double quantile) {
        if (!Statistics.isValidQuantile(quantile)) {
            return Statistics.quantileOutOfRange(quantile);
        }
        if (size < 2 || !hasObservations()) {
            return Double.NaN;
        }
        double rank = quantile * counts[size - 1];
        int bucket = 0;
        while (bucket < size - 1 && !(counts[bucket] >= rank)) {
            bucket++;
        }
        if (bucket == size - 1) {
            return bounds[size - 2];
        }
        double lower = lowerBound(bucket);
        if (lower == Double.NEGATIVE_INFINITY && bucket == 0) {
            return bounds[0];
        }
        return lower + (bounds[bucket] - lower) * ((rank - countBelow(bucket)) / (counts[bucket] - countBelow(bucket)));
    }

    double fraction(double lower, double upper) {
        if (!hasObservations() || Double.isNaN(lower) || Double.isNaN(upper)) {
            return Double.NaN;
        }
        double total = counts[size - 1];
        return lower >= upper ? 0 : (Math.min(total, rankOf(upper)) - Math.min(total, rankOf(lower))) / total;
    }

    /** A bucket of infinite width has its observations at its infinite end. */
    private double rankOf(double value) {
        for (int bucket = 0; bucket < size; bucket++) {
            double lower = lowerBound(bucket);
            if (value <= lower) {
                return countBelow(bucket);
            }
            if (value < bounds[bucket]) {
                double share = lower == Double.NEGATIVE_INFINITY ? 1 : (value - lower) / (bounds[bucket] - lower);
                return countBelow(bucket) + share * (counts[bucket] - countBelow(bucket));
            }
        }
        return counts[size - 1];
    }

    private boolean hasObservations() {
        return bounds[size - 1] == Double.POSITIVE_INFINITY && counts[size - 1] != 0;
    }

    /** The first bucket starts at 0, unless it ends there or below. */
    private double lowerBound(int bucket) {
        return bucket > 0 ? bounds[bucket - 1] : bounds[0] > 0 ? 0 : Double.NEGATIVE_INFINITY;
    }

    private double countBelow(int bucket) {
        return bucket > 0 ? counts[bucket - 1] : 0;
    }
}
