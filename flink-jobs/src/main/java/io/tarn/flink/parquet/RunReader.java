package io.tarn.flink.parquet;

import java.nio.ByteBuffer;
import java.util.Arrays;

/** Reads small numbers in Parquet's mix of runs and bit packing, a whole run at a time. */
final class RunReader {
    private final ByteBuffer in;
    private final int bitWidth;
    private int leftInRun;
    private boolean packed;
    private int repeated;
    private long pendingBits;
    private int pendingCount;

    RunReader(ByteBuffer in, int bitWidth) {
        this.in = in;
        this.bitWidth = bitWidth;
    }

    /** For runs that have their length in front. It moves the buffer past them. */
    static RunReader counted(ByteBuffer in, int bitWidth) {
        int length = in.getInt();
        ByteBuffer runs = in.slice(in.position(), length);
        in.position(in.position() + length);
        return new RunReader(runs, bitWidth);
    }

    void read(int[] out, int count) {
        for (int done = 0; done < count; ) {
            if (leftInRun == 0) {
                openRun();
            }
            int end = done + Math.min(count - done, leftInRun);
            if (packed) {
                unpack(out, done, end);
            } else {
                Arrays.fill(out, done, end, repeated);
            }
            leftInRun -= end - done;
            done = end;
        }
    }

    private void openRun() {
        int header = 0;
        for (int shift = 0, part = 0x80; part >= 0x80; shift += 7) {
            part = nextByte();
            header |= (part & 0x7F) << shift;
        }
        packed = (header & 1) == 1;
        leftInRun = (header >>> 1) * (packed ? Byte.SIZE : 1);
        repeated = 0;
        for (int shift = 0; !packed && shift < bitWidth; shift += Byte.SIZE) {
            repeated |= nextByte() << shift;
        }
    }

    /** A packed run ends with a byte, so no bits are left over for the next. */
    private void unpack(int[] out, int from, int to) {
        for (int i = from; i < to; i++) {
            for (; pendingCount < bitWidth; pendingCount += Byte.SIZE) {
                pendingBits |= (long) nextByte() << pendingCount;
            }
            out[i] = (int) (pendingBits & ((1L << bitWidth) - 1));
            pendingBits >>>= bitWidth;
            pendingCount -= bitWidth;
        }
    }

    private int nextByte() {
        return Byte.toUnsignedInt(in.get());
    }
}
