package io.tarn.lakefiles.internal.read;

/** Numbers of 1, 32 or 64 bits, one after the other. */
final class PlainNumbers extends Numbers {
    private final byte[] bytes;
    private final int start;
    private final int bits;
    private int next;

    PlainNumbers(Input in, int count, int bits) {
        this.bytes = in.bytes();
        this.start = in.take(((long) count * bits + Byte.SIZE - 1) / Byte.SIZE);
        this.bits = bits;
    }

    @Override
    void skip(int count) {
        next += count;
    }

    @Override
    void read(long[] out, int at, int count) {
        int first = next;
        if (bits == Long.SIZE) {
            int offset = start + first * Long.BYTES;
            for (int i = 0; i < count; i++) {
                out[at + i] = Input.longAt(bytes, offset + i * Long.BYTES);
            }
        } else if (bits == Integer.SIZE) {
            for (int i = 0; i < count; i++) {
                out[at + i] = Input.intAt(bytes, start + (first + i) * Integer.BYTES);
            }
        } else {
            for (int i = 0; i < count; i++) {
                out[at + i] = (bytes[start + ((first + i) >>> 3)] >>> ((first + i) & 7)) & 1L;
            }
        }
        next += count;
    }
}
