package io.tarn.lakefiles.internal.write;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.LongSummaryStatistics;
import org.apache.parquet.bytes.BytesUtils;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.statistics.Statistics;

/**
 * Times, in Parquet's delta encoding. The usual encoder packs each block as tightly as it can, from its own least delta, so
 * one late scrape makes a block look like noise to zstd. This one keeps one base for the page and packs whole bytes: the
 * usual interval is then always the same three bytes, and series that were scraped together repeat each other.
 */
final class TimeEncoder extends ColumnEncoder {
    private static final int BLOCK = 1024;
    private static final int MINIBLOCK = 128;

    /** Three bytes hold a delta that is within eight seconds of the usual. */
    private static final int NEAR_BYTES = 3;

    private static final long NEAR = 1L << (Byte.SIZE * NEAR_BYTES);

    private final ValueClasses classes;
    private long[] micros = new long[BLOCK];
    private int size;

    TimeEncoder(ColumnDescriptor column, ValueClasses classes) {
        super(column);
        this.classes = classes;
    }

    @Override
    void addValue(Object value) {
        if (size == micros.length) {
            micros = Arrays.copyOf(micros, 2 * size);
        }
        micros[size++] = classes.micros(value);
    }

    @Override
    Body takeValues(Statistics<?> statistics) throws IOException {
        LongSummaryStatistics bounds = Arrays.stream(micros, 0, size).summaryStatistics();
        statistics.updateStats(bounds.getMin());
        statistics.updateStats(bounds.getMax());
        ByteArrayOutputStream out = new ByteArrayOutputStream(size * NEAR_BYTES + BLOCK);
        BytesUtils.writeUnsignedVarInt(BLOCK, out);
        BytesUtils.writeUnsignedVarInt(BLOCK / MINIBLOCK, out);
        BytesUtils.writeUnsignedVarInt(size, out);
        BytesUtils.writeZigZagVarLong(micros[0], out);
        long usual = usualDelta();
        for (int from = 1; from < size; from += BLOCK) {
            writeBlock(from, usual - NEAR / 2, out);
        }
        size = 0;
        return Body.of(Encoding.DELTA_BINARY_PACKED, out.toByteArray());
    }

    /** The delta of the majority, if there is one. */
    private long usualDelta() {
        long candidate = 0;
        int lead = 0;
        for (int i = 1; i < size; i++) {
            long delta = micros[i] - micros[i - 1];
            candidate = lead == 0 ? delta : candidate;
            lead += delta == candidate ? 1 : -1;
        }
        return candidate;
    }

    /** A delta below the base wraps around, as the format allows, and takes eight bytes. */
    private void writeBlock(int from, long base, ByteArrayOutputStream out) throws IOException {
        BytesUtils.writeZigZagVarLong(base, out);
        byte[] packed = new byte[BLOCK * Long.BYTES];
        int length = 0;
        for (int first = from; first < from + BLOCK; first += MINIBLOCK) {
            int end = Math.min(size, first + MINIBLOCK);
            long all = 0;
            for (int i = first; i < end; i++) {
                all |= micros[i] - micros[i - 1] - base;
            }
            int width = first >= size ? 0 : Long.compareUnsigned(all, NEAR) < 0 ? NEAR_BYTES : Long.BYTES;
            out.write(width * Byte.SIZE);
            for (int i = first; i < end; i++) {
                long rest = micros[i] - micros[i - 1] - base;
                for (int b = 0; b < width; b++) {
                    packed[length + (i - first) * width + b] = (byte) (rest >>> (Byte.SIZE * b));
                }
            }
            length += width * MINIBLOCK;
        }
        out.write(packed, 0, length);
    }
}
