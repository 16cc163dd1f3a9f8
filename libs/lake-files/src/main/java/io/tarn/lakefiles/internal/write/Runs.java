package io.tarn.lakefiles.internal.write;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import org.apache.parquet.bytes.HeapByteBufferAllocator;
import org.apache.parquet.column.values.rle.RunLengthBitPackingHybridEncoder;

/** Small numbers that mostly repeat, for Parquet's mix of run lengths and packed bits. */
final class Runs {
    private int[] values = new int[16];
    private int[] lengths = new int[16];
    private int count;

    void add(int value) {
        if (count > 0 && values[count - 1] == value) {
            lengths[count - 1]++;
            return;
        }
        if (count == values.length) {
            values = Arrays.copyOf(values, 2 * count);
            lengths = Arrays.copyOf(lengths, 2 * count);
        }
        values[count] = value;
        lengths[count++] = 1;
    }

    /** Encodes them, and starts again. */
    byte[] take(int bitWidth) throws IOException {
        try (RunLengthBitPackingHybridEncoder encoder =
                new RunLengthBitPackingHybridEncoder(bitWidth, 64, 1 << 20, HeapByteBufferAllocator.getInstance())) {
            for (int run = 0; run < count; run++) {
                for (int i = 0; i < lengths[run]; i++) {
                    encoder.writeInt(values[run]);
                }
            }
            count = 0;
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            encoder.toBytes().writeAllTo(bytes);
            return bytes.toByteArray();
        }
    }
}
