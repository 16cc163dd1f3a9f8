package io.tarn.gateway.files.internal.scan;

import io.tarn.iceberg.internal.TimeOrder;
import io.tarn.iceberg.samples.Samples;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One series' rows of one table, as columns of primitives: a double as its bits, and a time in milliseconds. It is filled
 * again for each series. A column that holds only zeros and nulls costs nothing. For one thread.
 */
public final class Rows {
    private static final long[] NONE = {};
    private static final int MICROS_PER_MILLI = 1000;

    private final List<Field> fields;
    private final long[][] columns = new long[Field.COUNT][];

    /** For each column, how many of its rows are written. The rest are zeros, whatever the array holds. */
    private final int[] written = new int[Field.COUNT];

    private final @Nullable BitSet[] nulls = new BitSet[Field.COUNT];
    private long[] zeros = NONE;
    private double[] values = {};
    private int capacity;
    private int size;

    /** The first field is {@link Field#TIME}. */
    Rows(List<Field> fields) {
        this.fields = fields;
        Arrays.fill(columns, NONE);
    }

    /** Empties it, to take up to so many rows. */
    void reset(int mostRows) {
        capacity = mostRows;
        size = 0;
        Arrays.fill(written, 0);
        fields.forEach(field -> nulls(field).clear());
    }

    public int size() {
        return size;
    }

    /** Valid until the next series. The array may be longer than {@link #size}. */
    public long[] column(Field field) {
        if (written[index(field)] > 0) {
            return forWriting(field, size, 0);
        }
        zeros = zeros.length < size ? new long[capacity] : zeros;
        return zeros;
    }

    public BitSet nulls(Field field) {
        BitSet found = nulls[index(field)];
        if (found == null) {
            found = new BitSet();
            nulls[index(field)] = found;
        }
        return found;
    }

    @SuppressWarnings("EnumOrdinal") // An array is quicker than an EnumMap.
    private static int index(Field field) {
        return field.ordinal();
    }

    /** The column's array, for a caller that fills so many rows from a place on. */
    long[] forWriting(Field field, int at, int count) {
        int index = index(field);
        if (columns[index].length < capacity) {
            columns[index] = new long[capacity + (columns[index].length == 0 ? 0 : capacity / 8)];
        }
        if (written[index] < at) {
            Arrays.fill(columns[index], written[index], at, 0);
        }
        written[index] = at + count;
        return columns[index];
    }

    /**
     * Adds the rows {@code [from, to)} of a row group, less those at either end whose time is outside the bounds.
     *
     * @param source the values of each of the fields
     */
    void append(Values[] source, int from, int to, long leastMicros, long mostMicros) {
        source[0].read(from, to - from, Field.TIME, this, size);
        long[] times = forWriting(Field.TIME, Math.max(size, written[index(Field.TIME)]), 0);
        if (written[index(Field.TIME)] == size) {
            Arrays.fill(times, size, size + to - from, 0);
        }
        int first = size;
        int end = size + to - from;
        while (first < end && (times[first] < leastMicros || times[first] > mostMicros)) {
            first++;
        }
        while (end > first && (times[end - 1] < leastMicros || times[end - 1] > mostMicros)) {
            end--;
        }
        int count = end - first;
        toMillis(times, first, size, count);
        written[index(Field.TIME)] = size + count;
        for (int i = 1; i < source.length && count > 0; i++) {
            Field field = fields.get(i);
            source[i].read(from + first - size, count, field, this, size);
            if (field.isTime() && written[index(field)] > size) {
                toMillis(columns[index(field)], size, size, count);
            }
        }
        size += count;
    }

    /** It rounds as the SQL does, for rows that another engine wrote. */
    private static void toMillis(long[] times, int from, int to, int count) {
        for (int i = 0; i < count; i++) {
            long micros = times[from + i] + MICROS_PER_MILLI / 2;
            times[to + i] = micros >= 0 ? micros / MICROS_PER_MILLI : Math.floorDiv(micros, MICROS_PER_MILLI);
        }
    }

    /** Rows from several files, or from a fresh one, may be in any order. */
    public void sortByTime() {
        long[] times = column(Field.TIME);
        int inOrder = 1;
        while (inOrder < size && times[inOrder - 1] <= times[inOrder]) {
            inOrder++;
        }
        if (inOrder >= size) {
            return;
        }
        int[] order = TimeOrder.of(times, size);
        for (Field field : fields) {
            if (written[index(field)] > 0) {
                long[] column = column(field);
                long[] before = Arrays.copyOf(column, size);
                for (int i = 0; i < size; i++) {
                    column[i] = before[order[i]];
                }
            }
            BitSet before = (BitSet) nulls(field).clone();
            for (int i = 0; i < size && !before.isEmpty(); i++) {
                nulls(field).set(i, before.get(order[i]));
            }
        }
    }

    /** For rows of the table {@code samples}: in order, with repeats merged, and valid until the next series. */
    public Samples samples() {
        values = values.length < size ? new double[capacity + capacity / 8] : values;
        long[] bits = column(Field.VALUE);
        for (int i = 0; i < size; i++) {
            values[i] = Double.longBitsToDouble(bits[i]);
        }
        BitSet deltas = new BitSet(0);
        long[] flags = column(Field.DELTA);
        for (int i = 0; i < written[index(Field.DELTA)]; i++) {
            if (flags[i] != 0) {
                deltas.set(i);
            }
        }
        return Samples.ofColumns(
                column(Field.TIME),
                values,
                nulls(Field.VALUE),
                deltas,
                written[index(Field.START_TIME)] > 0 ? column(Field.START_TIME) : null,
                size);
    }
}
