package io.tarn.lakefiles.internal.read;

/** Numbers in {@code BYTE_STREAM_SPLIT}: the first byte of each, then the second of each, and so on. */
final class SplitNumbers extends Numbers {
    private static final long EVEN_BYTES = 0x00FF00FF00FF00FFL;
    private static final long EVEN_SHORTS = 0x0000FFFF0000FFFFL;
    private static final long LOW_INT = 0x00000000FFFFFFFFL;

    private final byte[] bytes;
    private final int stride;
    private final int width;
    private int position;

    SplitNumbers(Input in, int count, int width) {
        CorruptFileException.check(in.remaining() == (long) count * width, "a page's length does not fit its values");
        this.bytes = in.bytes();
        this.position = in.take(in.remaining());
        this.stride = count;
        this.width = width;
    }

    @Override
    void skip(int count) {
        position += count;
    }

    @Override
    void read(long[] out, int at, int count) {
        int done = 0;
        for (; width == Long.BYTES && done + 8 <= count; done += 8) {
            readEight(position + done, out, at + done);
        }
        for (; done < count; done++) {
            long value = 0;
            for (int plane = 0; plane < width; plane++) {
                value |= Byte.toUnsignedLong(bytes[position + done + plane * stride]) << (Byte.SIZE * plane);
            }
            out[at + done] = width == Long.BYTES ? value : (int) value;
        }
        position += count;
    }

    /** Transposes eight words of eight bytes, by interleaving bytes, then pairs of them, then halves. */
    private void readEight(int from, long[] out, int at) {
        long plane0 = Input.longAt(bytes, from);
        long plane1 = Input.longAt(bytes, from + stride);
        long plane2 = Input.longAt(bytes, from + 2 * stride);
        long plane3 = Input.longAt(bytes, from + 3 * stride);
        long plane4 = Input.longAt(bytes, from + 4 * stride);
        long plane5 = Input.longAt(bytes, from + 5 * stride);
        long plane6 = Input.longAt(bytes, from + 6 * stride);
        long plane7 = Input.longAt(bytes, from + 7 * stride);
        joinPairs(
                even(plane0, plane1, EVEN_BYTES, 8),
                even(plane2, plane3, EVEN_BYTES, 8),
                even(plane4, plane5, EVEN_BYTES, 8),
                even(plane6, plane7, EVEN_BYTES, 8),
                out,
                at);
        joinPairs(
                odd(plane0, plane1, EVEN_BYTES, 8),
                odd(plane2, plane3, EVEN_BYTES, 8),
                odd(plane4, plane5, EVEN_BYTES, 8),
                odd(plane6, plane7, EVEN_BYTES, 8),
                out,
                at + 1);
    }

    /** Each word has two bytes of each of four values, which go to every second place. */
    private static void joinPairs(long bytes01, long bytes23, long bytes45, long bytes67, long[] out, int at) {
        long evenLow = even(bytes01, bytes23, EVEN_SHORTS, 16);
        long evenHigh = even(bytes45, bytes67, EVEN_SHORTS, 16);
        long oddLow = odd(bytes01, bytes23, EVEN_SHORTS, 16);
        long oddHigh = odd(bytes45, bytes67, EVEN_SHORTS, 16);
        out[at] = even(evenLow, evenHigh, LOW_INT, 32);
        out[at + 2] = even(oddLow, oddHigh, LOW_INT, 32);
        out[at + 4] = odd(evenLow, evenHigh, LOW_INT, 32);
        out[at + 6] = odd(oddLow, oddHigh, LOW_INT, 32);
    }

    /** The parts of both words that the mask has, interleaved. */
    private static long even(long low, long high, long mask, int bits) {
        return (low & mask) | ((high & mask) << bits);
    }

    /** The other parts. */
    private static long odd(long low, long high, long mask, int bits) {
        return ((low >>> bits) & mask) | (high & ~mask);
    }
}
