package io.tarn.lakefiles.internal.write;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.statistics.Statistics;

/** Booleans, as runs. */
final class FlagEncoder extends ColumnEncoder {
    private final Runs runs = new Runs();
    private boolean anyTrue;
    private boolean anyFalse;

    FlagEncoder(ColumnDescriptor column) {
        super(column);
    }

    @Override
    void addValue(Object value) {
        boolean flag = (Boolean) value;
        anyTrue |= flag;
        anyFalse |= !flag;
        runs.add(flag ? 1 : 0);
    }

    @Override
    Body takeValues(Statistics<?> statistics) throws IOException {
        if (anyTrue || anyFalse) {
            statistics.updateStats(anyTrue);
            statistics.updateStats(!anyFalse);
        }
        anyTrue = false;
        anyFalse = false;
        byte[] encoded = runs.take(1);
        byte[] page = new byte[Integer.BYTES + encoded.length];
        ByteBuffer.wrap(page)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(encoded.length)
                .put(encoded);
        return Body.of(Encoding.RLE, page);
    }
}
