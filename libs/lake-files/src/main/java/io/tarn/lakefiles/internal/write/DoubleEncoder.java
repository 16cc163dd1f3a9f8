package io.tarn.lakefiles.internal.write;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.statistics.Statistics;

/** Doubles. Each page has them whole or split into their bytes, whichever compresses better. */
final class DoubleEncoder extends ColumnEncoder {
    private long[] bits = new long[1024];
    private int size;
    private long values;
    private long nans;
    private double fileLowest = Double.POSITIVE_INFINITY;
    private double fileHighest = Double.NEGATIVE_INFINITY;

    DoubleEncoder(ColumnDescriptor column) {
        super(column);
    }

    @Override
    void addValue(Object value) {
        if (size == bits.length) {
            bits = Arrays.copyOf(bits, 2 * size);
        }
        bits[size++] = Double.doubleToLongBits((Double) value);
    }

    @Override
    Body takeValues(Statistics<?> statistics) {
        noteBounds(statistics);
        int count = size;
        size = 0;
        byte[] whole = new byte[count * Double.BYTES];
        ByteBuffer.wrap(whole).order(ByteOrder.LITTLE_ENDIAN).asLongBuffer().put(bits, 0, count);
        Body plain = Body.of(Encoding.PLAIN, whole);
        if (plain.compressed().size() * 16 >= count && count > 0) {
            byte[] planes = new byte[whole.length];
            for (int plane = 0; plane < Double.BYTES; plane++) {
                for (int i = 0; i < count; i++) {
                    planes[plane * count + i] = (byte) (bits[i] >>> (Byte.SIZE * plane));
                }
            }
            Body split = Body.of(Encoding.BYTE_STREAM_SPLIT, planes);
            return split.compressed().size() < plain.compressed().size() ? split : plain;
        }
        return plain;
    }

    private void noteBounds(Statistics<?> statistics) {
        double lowest = Double.POSITIVE_INFINITY;
        double highest = Double.NEGATIVE_INFINITY;
        int pageNans = 0;
        for (int i = 0; i < size; i++) {
            double value = Double.longBitsToDouble(bits[i]);
            if (Double.isNaN(value)) {
                pageNans++;
            } else {
                lowest = Math.min(lowest, value);
                highest = Math.max(highest, value);
            }
        }
        if (pageNans < size) {
            statistics.updateStats(lowest);
            statistics.updateStats(highest);
        }
        if (pageNans > 0) {
            // Readers then distrust the bounds, as they do for Parquet's own writer.
            statistics.updateStats(Double.NaN);
        }
        values += size;
        nans += pageNans;
        fileLowest = Math.min(fileLowest, lowest);
        fileHighest = Math.max(fileHighest, highest);
    }

    DoubleStatistics statistics() {
        return new DoubleStatistics(values, nans, fileLowest, fileHighest);
    }
}
