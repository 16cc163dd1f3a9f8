package io.tarn.wire;

import java.nio.ByteBuffer;
import java.util.HexFormat;

/** Half of a SHA-256 hash: wide enough that nobody meets a collision, or can afford to make one. */
public record Hash128(long high, long low) {
    public static final int BYTES = 16;

    private static final ThreadLocal<Digest> SERIES_DIGEST = ThreadLocal.withInitial(Digest::new);

    /** The identity of a series within its tenant. The labels include {@code __name__}. Tables store this value. */
    public static Hash128 ofSeries(Labels labels) {
        return SERIES_DIGEST.get().add(labels).finish();
    }

    public static Hash128 read(ByteBuffer buffer) {
        return new Hash128(buffer.getLong(), buffer.getLong());
    }

    public ByteBuffer writeTo(ByteBuffer buffer) {
        return buffer.putLong(high).putLong(low);
    }

    public String toHex() {
        return HexFormat.of().toHexDigits(high) + HexFormat.of().toHexDigits(low);
    }
}
