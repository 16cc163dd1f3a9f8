package io.tarn.iceberg.samples;

import io.tarn.iceberg.internal.TimeOrder;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** One series' samples in columns, in time order, at most one a millisecond. Stale markers are among them. */
public final class Samples {
    private static final byte STALE = 1;
    private static final byte DELTA = 2;

    private final long[] times;
    private final double[] values;
    private final byte[] flags;
    private final long @Nullable [] startTimes;
    private final int size;

    private Samples(long[] times, double[] values, byte[] flags, long @Nullable [] startTimes, int size) {
        this.times = times;
        this.values = values;
        this.flags = flags;
        this.startTimes = startTimes;
        this.size = size;
    }

    /**
     * Takes the first {@code size} rows of some columns, in any order and with repeats, as a {@link Builder} would. Rows
     * in order are not copied, so the arrays must not change while the result is in use.
     *
     * @param startTimes null if none is known
     */
    public static Samples ofColumns(
            long[] times, double[] values, BitSet stale, BitSet delta, long @Nullable [] startTimes, int size) {
        byte[] flags = new byte[size];
        for (int i = stale.nextSetBit(0); i >= 0; i = stale.nextSetBit(i + 1)) {
            flags[i] = STALE;
            values[i] = Double.NaN;
        }
        for (int i = delta.nextSetBit(0); i >= 0; i = delta.nextSetBit(i + 1)) {
            flags[i] |= DELTA;
        }
        Samples rows = new Samples(times, values, flags, startTimes, size);
        for (int i = 1; i < size; i++) {
            if (times[i] <= times[i - 1]) {
                return rows.sorted();
            }
        }
        return rows;
    }

    private Samples sorted() {
        Builder sorted = new Builder(size);
        for (int index : TimeOrder.of(times, size)) {
            sorted.add(this, index);
        }
        return sorted.build();
    }

    public int size() {
        return size;
    }

    public long time(int index) {
        return times[index];
    }

    public double value(int index) {
        return values[index];
    }

    public boolean isStale(int index) {
        return (flags[index] & STALE) != 0;
    }

    public boolean isDelta(int index) {
        return (flags[index] & DELTA) != 0;
    }

    /** When the series began to count, or 0 if unknown. */
    public long startTime(int index) {
        return startTimes == null ? 0 : startTimes[index];
    }

    /** The index of the first sample later than {@code time}, or {@link #size}. */
    public int indexAfter(long time) {
        int found = Arrays.binarySearch(times, 0, size, time);
        return found >= 0 ? found + 1 : -found - 1;
    }

    /** Whether the counter began again from zero between the sample before and this one. Neither is a stale marker. */
    public boolean isReset(int index) {
        return isReset(values[index - 1], startTime(index - 1), values[index], startTime(index), isDelta(index));
    }

    /** A delta sample counts from zero by definition; a new start time is a reset even where the value grew. */
    public static boolean isReset(double before, long startBefore, double after, long startAfter, boolean delta) {
        return after < before || delta || (startBefore != startAfter && startBefore != 0 && startAfter != 0);
    }

    /** A builder that holds these samples already. */
    public Builder toBuilder() {
        return new Builder(size).addAll(this);
    }

    /** Those that are later than a time. */
    public Samples after(long time) {
        int first = indexAfter(time);
        if (first == 0) {
            return this;
        }
        return new Builder(size - first).addRange(this, first, size).build();
    }

    /** Those that are no later than a time. They share these arrays. */
    public Samples upTo(long time) {
        int end = indexAfter(time);
        return end == size ? this : new Samples(times, values, flags, startTimes, end);
    }

    /** What range functions see. */
    public Samples withoutStaleMarkers() {
        int firstStale = 0;
        while (firstStale < size && !isStale(firstStale)) {
            firstStale++;
        }
        if (firstStale == size) {
            return this;
        }
        Builder live = new Builder(size);
        for (int from = 0, to = 0; to <= size; to++) {
            if (to == size || isStale(to)) {
                live.addRange(this, from, to);
                from = to + 1;
            }
        }
        return live.build();
    }

    /**
     * Collects samples in any order. Of those that share a time, each column keeps its greatest value, where any number
     * beats NaN and NaN beats a stale marker. That is what SQL's {@code max} does, and order of arrival plays no part.
     */
    public static final class Builder {
        private long[] times;
        private double[] values;
        private byte[] flags;
        private long @Nullable [] startTimes;
        private int size;
        private boolean ordered = true;

        public Builder() {
            this(8);
        }

        public Builder(int capacity) {
            times = new long[Math.max(2, capacity)];
            values = new double[times.length];
            flags = new byte[times.length];
        }

        public Builder addAll(Samples samples) {
            return addRange(samples, 0, samples.size);
        }

        private Builder addRange(Samples samples, int from, int to) {
            if (from == to) {
                return this;
            }
            // Even an equal time is left to the sort, which merges repeats.
            ordered &= size == 0 || samples.times[from] > times[size - 1];
            int count = to - from;
            if (size + count > times.length) {
                grow(size + count);
            }
            System.arraycopy(samples.times, from, times, size, count);
            System.arraycopy(samples.values, from, values, size, count);
            System.arraycopy(samples.flags, from, flags, size, count);
            if (samples.startTimes != null) {
                startTimes = startTimes == null ? new long[times.length] : startTimes;
                System.arraycopy(samples.startTimes, from, startTimes, size, count);
            }
            size += count;
            return this;
        }

        public Builder add(long time, double value) {
            return add(time, value, false, false, 0);
        }

        public Builder add(Samples samples, int index) {
            return add(
                    samples.time(index),
                    samples.value(index),
                    samples.isStale(index),
                    samples.isDelta(index),
                    samples.startTime(index));
        }

        public Builder add(long time, double value, boolean stale, boolean delta, long startTime) {
            if (size > 0 && time == times[size - 1]) {
                mergeIntoLast(value, stale, delta, startTime);
                return this;
            }
            ordered &= size == 0 || time > times[size - 1];
            if (size == times.length) {
                grow(size + 1);
            }
            times[size] = time;
            values[size] = stale ? Double.NaN : value;
            flags[size] = (byte) ((stale ? STALE : 0) | (delta ? DELTA : 0));
            setStartTime(size++, startTime);
            return this;
        }

        public int size() {
            return size;
        }

        /** The builder must not be used afterwards. */
        public Samples build() {
            Samples collected = new Samples(times, values, flags, startTimes, size);
            return ordered ? collected : collected.sorted();
        }

        private void mergeIntoLast(double value, boolean stale, boolean delta, long startTime) {
            int last = size - 1;
            if (!stale) {
                flags[last] &= (byte) ~STALE;
                if (!Double.isNaN(value)) {
                    values[last] = Double.isNaN(values[last]) ? value : Math.max(values[last], value);
                }
            }
            flags[last] |= delta ? DELTA : (byte) 0;
            long known = startTimes == null ? 0 : startTimes[last];
            if (startTime != 0 && (known == 0 || startTime > known)) {
                setStartTime(last, startTime);
            }
        }

        private void setStartTime(int index, long startTime) {
            if (startTime != 0) {
                if (startTimes == null) {
                    startTimes = new long[times.length];
                }
                startTimes[index] = startTime;
            }
        }

        private void grow(int least) {
            int capacity = Math.max(least, size + size / 2);
            times = Arrays.copyOf(times, capacity);
            values = Arrays.copyOf(values, capacity);
            flags = Arrays.copyOf(flags, capacity);
            startTimes = startTimes == null ? null : Arrays.copyOf(startTimes, capacity);
        }
    }
}
