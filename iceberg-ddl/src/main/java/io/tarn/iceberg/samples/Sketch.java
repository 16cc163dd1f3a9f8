package io.tarn.iceberg.samples;

import java.util.Collections;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * How many values fall on each of a fixed set of rounded ones. Sketches merge without loss, and any quantile read from
 * one is within 0.8% of a true one.
 */
public final class Sketch {
    /** Six bits of the fraction stay, so whole numbers up to 128 are kept as they are. */
    private static final int DROPPED_BITS = 46;

    private final SortedMap<Double, Long> counts = new TreeMap<>();
    private long total;

    /** NaN and the infinities are left out. */
    public void add(double value, long count) {
        if (Double.isFinite(value)) {
            counts.merge(round(value), count, Long::sum);
            total += count;
        }
    }

    public void addAll(Sketch other) {
        other.counts.forEach(this::add);
    }

    private static double round(double value) {
        long bits = Double.doubleToLongBits(value + 0.0);
        double nearest = Double.longBitsToDouble((bits + (1L << (DROPPED_BITS - 1))) >> DROPPED_BITS << DROPPED_BITS);
        return Double.isFinite(nearest) ? nearest : Double.longBitsToDouble(bits >> DROPPED_BITS << DROPPED_BITS);
    }

    public long total() {
        return total;
    }

    public SortedMap<Double, Long> counts() {
        return Collections.unmodifiableSortedMap(counts);
    }
}
