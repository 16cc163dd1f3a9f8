package io.tarn.lakefiles.internal.read;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** A position in a part of a page. The array reaches {@link #PADDING} bytes past the part, so that bits can be read by the word. */
final class Input {
    static final int PADDING = 16;

    private static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
    private static final VarHandle INTS = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);

    private final byte[] bytes;
    private final int end;
    private int position;

    Input(byte[] bytes, int start, int end) {
        this.bytes = bytes;
        this.position = start;
        this.end = end;
    }

    static long longAt(byte[] bytes, int offset) {
        return (long) LONGS.get(bytes, offset);
    }

    static int intAt(byte[] bytes, int offset) {
        return (int) INTS.get(bytes, offset);
    }

    byte[] bytes() {
        return bytes;
    }

    int remaining() {
        return end - position;
    }

    /** Moves past some bytes, and returns where they begin. */
    int take(long length) {
        CorruptFileException.check(length >= 0 && length <= remaining(), "a page ends before its values do");
        int start = position;
        position += (int) length;
        return start;
    }

    Input slice(int length) {
        return new Input(bytes, take(length), position);
    }

    /** Another position in the same part. */
    Input copy() {
        return new Input(bytes, position, end);
    }

    /** A part that has its length in front. */
    Input counted() {
        return slice(intAt(bytes, take(Integer.BYTES)));
    }

    int unsignedByte() {
        return Byte.toUnsignedInt(bytes[take(1)]);
    }

    long varint() {
        long value = 0;
        for (int shift = 0, part = 0x80; part >= 0x80; shift += 7) {
            part = unsignedByte();
            value |= (part & 0x7FL) << shift;
        }
        return value;
    }

    long zigzag() {
        long value = varint();
        return (value >>> 1) ^ -(value & 1);
    }
}
