package io.tarn.gateway.files.internal.scan;

import io.tarn.lakefiles.internal.read.ColumnReader;
import java.util.Arrays;
import java.util.BitSet;

/** The values of one column of one row group, by row. */
interface Values {
    Values NULLS = (row, count, field, out, at) -> out.nulls(field).set(at, at + count);

    /** Puts so many rows into a column of the buffer, from a place on. The buffer has zeros wherever nothing is put. */
    void read(int row, int count, Field field, Rows out, int at);

    /** The same in every row. */
    record Constant(long value) implements Values {
        @Override
        public void read(int row, int count, Field field, Rows out, int at) {
            if (value != 0) {
                Arrays.fill(out.forWriting(field, at, count), at, at + count, value);
            }
        }
    }

    /** From the file's pages. For one thread. */
    record Paged(ColumnReader reader) implements Values {
        @Override
        public void read(int row, int count, Field field, Rows out, int at) {
            reader.seek(row);
            reader.read(out.forWriting(field, at, count), at, count, out.nulls(field));
        }
    }

    /** From memory. */
    final class Copied implements Values {
        private final long[] values;
        private final BitSet nulls;

        Copied(long[] values, BitSet nulls) {
            this.values = values;
            this.nulls = nulls;
        }

        @Override
        public void read(int row, int count, Field field, Rows out, int at) {
            System.arraycopy(values, row, out.forWriting(field, at, count), at, count);
            for (int i = 0; i < count && !nulls.isEmpty(); i++) {
                if (nulls.get(row + i)) {
                    out.nulls(field).set(at + i);
                }
            }
        }
    }
}
