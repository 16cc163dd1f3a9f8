package io.tarn.lakefiles.internal.read;

/** Numbers in {@code DELTA_BINARY_PACKED}: blocks of differences, each cut into miniblocks of one bit width. */
final class DeltaNumbers extends Numbers {
    /** Up to this width, a number lies within the eight bytes from its first one. */
    private static final int ONE_WORD_BITS = 57;

    private final Input in;
    private final byte[] bytes;
    private final boolean ints;
    private final int miniblocks;
    private final int miniblockSize;
    private long previous;
    private boolean atFirst = true;
    private long leastDelta;
    private int widthsAt;
    private int leftInBlock;
    private int leftInMiniblock;
    private int width;
    private long bit;

    DeltaNumbers(Input in, int count, boolean ints) {
        this.in = in;
        this.bytes = in.bytes();
        this.ints = ints;
        long blockSize = in.varint();
        long parts = in.varint();
        CorruptFileException.check(
                blockSize <= Integer.MAX_VALUE
                        && parts > 0
                        && blockSize >= parts
                        && blockSize % (Byte.SIZE * parts) == 0,
                "a page of deltas has impossible blocks");
        CorruptFileException.check(in.varint() == count, "a page of deltas has another count than its header");
        miniblocks = (int) parts;
        miniblockSize = (int) (blockSize / parts);
        previous = in.zigzag();
    }

    @Override
    void skip(int count) {
        int left = count;
        if (atFirst && left > 0) {
            atFirst = false;
            left--;
        }
        while (left > 0) {
            int part = claim(left);
            previous += part * leastDelta + sumOf(part);
            left -= part;
        }
    }

    @Override
    void read(long[] out, int at, int count) {
        int done = 0;
        if (atFirst && count > 0) {
            atFirst = false;
            out[at + done++] = previous;
        }
        while (done < count) {
            int part = claim(count - done);
            unpack(out, at + done, part);
            done += part;
        }
        for (int i = at; ints && i < at + count; i++) {
            out[i] = (int) out[i];
        }
    }

    /** Takes up to so many deltas from one miniblock, and returns how many. */
    private int claim(int wanted) {
        if (leftInMiniblock == 0) {
            if (leftInBlock == 0) {
                leastDelta = in.zigzag();
                widthsAt = in.take(miniblocks);
                leftInBlock = miniblocks;
            }
            width = Byte.toUnsignedInt(bytes[widthsAt + miniblocks - leftInBlock--]);
            CorruptFileException.check(width <= Long.SIZE, "a delta has more than 64 bits");
            bit = (long) in.take((long) miniblockSize / Byte.SIZE * width) * Byte.SIZE;
            leftInMiniblock = miniblockSize;
        }
        int part = Math.min(wanted, leftInMiniblock);
        leftInMiniblock -= part;
        return part;
    }

    private long sumOf(int count) {
        long sum = 0;
        long position = bit;
        for (int i = 0; i < count; i++, position += width) {
            sum += deltaAt(bytes, position, width);
        }
        bit = position;
        return sum;
    }

    private void unpack(long[] out, int at, int count) {
        long value = previous;
        long position = bit;
        long least = leastDelta;
        int bits = width;
        for (int i = at; i < at + count; i++, position += bits) {
            value += least + deltaAt(bytes, position, bits);
            out[i] = value;
        }
        previous = value;
        bit = position;
    }

    private static long deltaAt(byte[] bytes, long position, int bits) {
        int offset = (int) (position >>> 3);
        int shift = (int) position & 7;
        long word = Input.longAt(bytes, offset) >>> shift;
        if (bits <= ONE_WORD_BITS) {
            return word & ((1L << bits) - 1);
        }
        long rest = (Byte.toUnsignedLong(bytes[offset + Long.BYTES]) << 1) << (Long.SIZE - 1 - shift);
        return (word | rest) & (-1L >>> (Long.SIZE - bits));
    }
}
