package io.tarn.lakefiles.internal.read;

import java.util.Arrays;

/** Reads small numbers in Parquet's mix of runs and bit packing: levels, booleans and dictionary ids. */
final class RunReader {
    private final Input in;
    private final int bitWidth;
    private int leftInRun;
    private boolean packed;
    private int value;

    /** In a packed run, where the next number begins in the array. */
    private long bit;

    RunReader(Input in, int bitWidth) {
        CorruptFileException.check(bitWidth <= Integer.SIZE, "a run has numbers of more than 32 bits");
        this.in = in;
        this.bitWidth = bitWidth;
    }

    /** For numbers from 0 to a highest one. */
    static RunReader upTo(Input in, int highest) {
        return new RunReader(in, Integer.SIZE - Integer.numberOfLeadingZeros(highest));
    }

    /** Moves past one number and up to {@code most - 1} equal ones, and returns how many. {@link #value} gives it. */
    int nextRun(int most) {
        openRunIfEnded();
        if (packed) {
            value = unpack();
            leftInRun--;
            return 1;
        }
        int length = Math.min(most, leftInRun);
        leftInRun -= length;
        return length;
    }

    int value() {
        return value;
    }

    void skip(int count) {
        for (int left = count; left > 0; ) {
            openRunIfEnded();
            int part = Math.min(left, leftInRun);
            bit += (long) part * bitWidth;
            leftInRun -= part;
            left -= part;
        }
    }

    /** Gives, for each number, that entry of a table. */
    void lookUp(long[] table, long[] out, int at, int count) {
        for (int done = at; done < at + count; ) {
            openRunIfEnded();
            int end = done + Math.min(at + count - done, leftInRun);
            if (packed) {
                for (int i = done; i < end; i++) {
                    out[i] = table[unpack()];
                }
            } else {
                Arrays.fill(out, done, end, table[value]);
            }
            leftInRun -= end - done;
            done = end;
        }
    }

    private void openRunIfEnded() {
        while (leftInRun == 0) {
            long header = in.varint();
            packed = (header & 1) == 1;
            long length = (header >>> 1) * (packed ? Byte.SIZE : 1);
            CorruptFileException.check(
                    header >>> Integer.SIZE == 0 && length <= Integer.MAX_VALUE, "a run is too long");
            leftInRun = (int) length;
            if (packed) {
                // Some writers leave out the padding of the last group of eight.
                int bytes = (int) Math.min(in.remaining(), length / Byte.SIZE * bitWidth);
                bit = (long) in.take(bytes) * Byte.SIZE;
                leftInRun = bitWidth == 0 ? leftInRun : (int) ((long) bytes * Byte.SIZE / bitWidth);
            } else {
                value = 0;
                for (int shift = 0; shift < bitWidth; shift += Byte.SIZE) {
                    value |= in.unsignedByte() << shift;
                }
            }
        }
    }

    private int unpack() {
        long word = Input.longAt(in.bytes(), (int) (bit >>> 3)) >>> (bit & 7);
        bit += bitWidth;
        return (int) (word & ((1L << bitWidth) - 1));
    }
}
