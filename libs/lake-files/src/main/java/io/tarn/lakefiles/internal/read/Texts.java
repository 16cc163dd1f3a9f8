package io.tarn.lakefiles.internal.read;

import java.util.Arrays;
import java.util.function.Function;
import org.apache.parquet.format.Encoding;

/** Decodes all the texts of a page that has no dictionary ids. */
final class Texts {
    private Texts() {}

    static Object[] decode(Encoding encoding, Input in, int count, Function<byte[], ?> converter) {
        long[] shared = encoding == Encoding.DELTA_BYTE_ARRAY ? lengths(in, count) : null;
        long[] lengths =
                switch (encoding) {
                    case PLAIN -> null;
                    case DELTA_BYTE_ARRAY, DELTA_LENGTH_BYTE_ARRAY -> lengths(in, count);
                    default -> throw new UnsupportedFileException("the encoding " + encoding + " for text");
                };
        Object[] texts = new Object[count];
        byte[] previous = {};
        for (int i = 0; i < count; i++) {
            long length = lengths == null ? Input.intAt(in.bytes(), in.take(Integer.BYTES)) : lengths[i];
            int start = in.take(length);
            long prefix = shared == null ? 0 : shared[i];
            CorruptFileException.check(
                    prefix >= 0 && prefix <= previous.length, "a text shares more than the one before has");
            byte[] text = Arrays.copyOf(previous, (int) (prefix + length));
            System.arraycopy(in.bytes(), start, text, (int) prefix, (int) length);
            texts[i] = i > 0 && Arrays.equals(text, previous) ? texts[i - 1] : converter.apply(text);
            previous = text;
        }
        return texts;
    }

    private static long[] lengths(Input in, int count) {
        long[] lengths = new long[count];
        new DeltaNumbers(in, count, true).read(lengths, 0, count);
        return lengths;
    }
}
