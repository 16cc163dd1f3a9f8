package io.tarn.lakefiles.internal.read;

import org.apache.parquet.format.Encoding;

/** The values of one page of numbers, without its nulls. A boolean is 0 or 1, and a double is its bits. */
abstract class Numbers {
    private final long[] one = new long[1];

    /** For any encoding but a dictionary's. */
    static Numbers open(Encoding encoding, Column.Kind kind, Input in, int count) {
        int width = kind == Column.Kind.INT ? Integer.BYTES : Long.BYTES;
        if (kind == Column.Kind.FLAG && encoding == Encoding.RLE) {
            return new DictionaryNumbers(new RunReader(in.counted(), 1), new long[] {0, 1});
        }
        if (encoding == Encoding.PLAIN) {
            return new PlainNumbers(in, count, kind == Column.Kind.FLAG ? 1 : width * Byte.SIZE);
        }
        if (encoding == Encoding.BYTE_STREAM_SPLIT && kind != Column.Kind.FLAG) {
            return new SplitNumbers(in, count, width);
        }
        if (encoding == Encoding.DELTA_BINARY_PACKED && (kind == Column.Kind.INT || kind == Column.Kind.LONG)) {
            return new DeltaNumbers(in, count, kind == Column.Kind.INT);
        }
        throw new UnsupportedFileException("the encoding " + encoding + " for numbers");
    }

    abstract void skip(int count);

    abstract void read(long[] out, int at, int count);

    /** Moves past one value and up to {@code most - 1} equal ones, and returns how many. {@link #value} gives it. */
    int nextRun(int most) {
        read(one, 0, 1);
        return 1;
    }

    long value() {
        return one[0];
    }
}
