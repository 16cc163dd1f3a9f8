package io.tarn.gateway.tail;

import io.tarn.iceberg.rows.FlatSeries;
import io.tarn.iceberg.samples.Samples;
import io.tarn.wire.Labels;
import io.tarn.wire.Sample;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * One series' samples in order of arrival, repeats included. Each has the epoch of its record. What a {@link Slice}
 * refers to is never overwritten, so a query can read it without a lock.
 */
public final class TailSeries {
    private static final byte STALE = 1;
    private static final byte DELTA = 2;
    private static final int BYTES_PER_SAMPLE = 21;
    private static final int BYTES_PER_LABEL = 60;
    private static final int OWN_BYTES = 250;

    private final Labels labels;
    private final long labelBytes;
    private long[] times;
    private double[] values;
    private byte[] flags;
    private int[] epochs;
    private long @Nullable [] startTimes;
    private int size;
    private boolean ordered = true;

    TailSeries(Labels labels, int capacity) {
        this.labels = labels;
        labelBytes = labels.characters() + (long) BYTES_PER_LABEL * labels.size();
        times = new long[capacity];
        values = new double[capacity];
        flags = new byte[capacity];
        epochs = new int[capacity];
    }

    Labels labels() {
        return labels;
    }

    int size() {
        return size;
    }

    /** An estimate. */
    long bytes() {
        int perSample = BYTES_PER_SAMPLE + (startTimes == null ? 0 : Long.BYTES);
        return OWN_BYTES + labelBytes + (long) perSample * times.length;
    }

    void append(FlatSeries series, int epoch) {
        for (Sample sample : series.samples()) {
            append(
                    sample.timeMillis(),
                    sample.value(),
                    (byte) ((sample.stale() ? STALE : 0) | (series.delta() ? DELTA : 0)),
                    series.startTimeMillis(),
                    epoch);
        }
    }

    private void append(long time, double value, byte flag, long startTime, int epoch) {
        if (size == times.length) {
            int capacity = size + size / 4 + 4;
            times = Arrays.copyOf(times, capacity);
            values = Arrays.copyOf(values, capacity);
            flags = Arrays.copyOf(flags, capacity);
            epochs = Arrays.copyOf(epochs, capacity);
            startTimes = startTimes == null ? null : Arrays.copyOf(startTimes, capacity);
        }
        if (startTime != 0) {
            startTimes = startTimes == null ? new long[times.length] : startTimes;
            startTimes[size] = startTime;
        }
        ordered &= size == 0 || time >= times[size - 1];
        times[size] = time;
        values[size] = value;
        flags[size] = flag;
        epochs[size++] = epoch;
    }

    /** Epochs only rise, so the samples that are not committed yet are the last ones. The comparison survives wrapping. */
    private int firstPending(int committedEpoch) {
        int first = size;
        while (first > 0 && epochs[first - 1] - committedEpoch > 0) {
            first--;
        }
        return first;
    }

    /** This series without its committed samples up to a time, each of which is reported; itself, if it has none. */
    TailSeries withoutCommitted(long untilMillis, int committedEpoch, LongConsumer dropped) {
        int firstPending = firstPending(committedEpoch);
        int droppable = 0;
        for (int i = 0; i < firstPending && (!ordered || times[i] <= untilMillis); i++) {
            droppable += times[i] <= untilMillis ? 1 : 0;
        }
        if (droppable == 0) {
            return this;
        }
        TailSeries rest = new TailSeries(labels, size - droppable + 4);
        for (int i = 0; i < size; i++) {
            if (i < firstPending && times[i] <= untilMillis) {
                dropped.accept(times[i]);
            } else {
                rest.append(times[i], values[i], flags[i], startTimes == null ? 0 : startTimes[i], epochs[i]);
            }
        }
        return rest;
    }

    Slice slice(int committedEpoch) {
        return new Slice(this, firstPending(committedEpoch));
    }

    /** A series as it was at one moment. */
    public static final class Slice {
        private final Labels labels;
        private final long[] times;
        private final double[] values;
        private final byte[] flags;
        private final long @Nullable [] startTimes;
        private final int size;
        private final int firstPending;
        private final boolean ordered;

        private Slice(TailSeries series, int firstPending) {
            this.labels = series.labels;
            this.times = series.times;
            this.values = series.values;
            this.flags = series.flags;
            this.startTimes = series.startTimes;
            this.size = series.size;
            this.ordered = series.ordered;
            this.firstPending = firstPending;
        }

        public Labels labels() {
            return labels;
        }

        /** The times of the samples that the tables may lack. */
        public void forEachPendingTime(LongConsumer each) {
            for (int i = firstPending; i < size; i++) {
                each.accept(times[i]);
            }
        }

        /** Adds what lies in {@code (afterMillis, untilMillis]}. */
        public Samples.Builder addTo(Samples.Builder out, long afterMillis, long untilMillis) {
            for (int i = next(start(afterMillis), afterMillis, untilMillis);
                    i < size;
                    i = next(i + 1, afterMillis, untilMillis)) {
                out.add(
                        times[i],
                        values[i],
                        (flags[i] & STALE) != 0,
                        (flags[i] & DELTA) != 0,
                        startTimes == null ? 0 : startTimes[i]);
            }
            return out;
        }

        public Samples read(long afterMillis, long untilMillis) {
            if (!ordered) {
                return addTo(new Samples.Builder(), afterMillis, untilMillis).build();
            }
            int from = start(afterMillis);
            int to = Math.max(from, start(untilMillis));
            BitSet stale = new BitSet(0);
            BitSet delta = new BitSet(0);
            for (int i = from; i < to; i++) {
                if (flags[i] != 0) {
                    stale.set(i - from, (flags[i] & STALE) != 0);
                    delta.set(i - from, (flags[i] & DELTA) != 0);
                }
            }
            return Samples.ofColumns(
                    Arrays.copyOfRange(times, from, to),
                    Arrays.copyOfRange(values, from, to),
                    stale,
                    delta,
                    startTimes == null ? null : Arrays.copyOfRange(startTimes, from, to),
                    to - from);
        }

        public boolean hasAny(long afterMillis, long untilMillis) {
            return next(start(afterMillis), afterMillis, untilMillis) < size;
        }

        private int next(int from, long afterMillis, long untilMillis) {
            for (int i = from; i < size && !(ordered && times[i] > untilMillis); i++) {
                if (times[i] > afterMillis && times[i] <= untilMillis) {
                    return i;
                }
            }
            return size;
        }

        /** No earlier sample lies after the time. */
        private int start(long afterMillis) {
            int low = 0;
            for (int high = ordered ? size : 0; low < high; ) {
                int middle = (low + high) >>> 1;
                if (times[middle] <= afterMillis) {
                    low = middle + 1;
                } else {
                    high = middle;
                }
            }
            return low;
        }
    }
}
