package io.tarn.flink.parquet;

import io.tarn.lakefiles.internal.read.ColumnChunk;
import io.tarn.lakefiles.internal.read.ColumnReader;
import io.tarn.lakefiles.internal.read.FileBytes;
import io.tarn.lakefiles.internal.read.PageIndex;
import io.tarn.lakefiles.internal.write.ColumnType;
import java.util.Arrays;
import java.util.BitSet;
import org.apache.flink.table.data.StringData;
import org.jspecify.annotations.Nullable;

/** Reads one column of one row group as Flink's values. Equal neighbors are one object, which the writer is quick with. */
final class BoxedColumn {
    private final ColumnType type;
    private final ColumnReader reader;
    private final long[] numbers = new long[FlatReader.BATCH];
    private final BitSet nulls = new BitSet();
    private long previous;
    private @Nullable Object previousValue;

    /** The bytes are the whole chunk. */
    BoxedColumn(ColumnType type, ColumnChunk chunk, FileBytes bytes) {
        this.type = type;
        this.reader = new ColumnReader(PageIndex.none(chunk), bytes, StringData::fromBytes);
    }

    /** Takes {@link FlatReader#BATCH} values at most. */
    void read(@Nullable Object[] out, int count) {
        if (type == ColumnType.TEXT) {
            for (int done = 0; done < count; ) {
                int length = reader.nextRun(count - done);
                Arrays.fill(out, done, done + length, reader.isNull() ? null : reader.text());
                done += length;
            }
            return;
        }
        nulls.clear();
        reader.read(numbers, 0, count, nulls);
        for (int i = 0; i < count; i++) {
            if (previousValue == null || numbers[i] != previous) {
                previous = numbers[i];
                previousValue = FlinkValues.of(type, previous);
            }
            out[i] = previousValue;
        }
        for (int i = nulls.nextSetBit(0); i >= 0; i = nulls.nextSetBit(i + 1)) {
            out[i] = null;
        }
    }
}
