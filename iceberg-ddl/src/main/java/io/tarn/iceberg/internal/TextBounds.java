package io.tarn.iceberg.internal;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Map;
import org.apache.iceberg.ContentFile;
import org.apache.iceberg.util.ByteBuffers;
import org.jspecify.annotations.Nullable;

/** What a manifest says about the least and the greatest text of a file's column. Either may be unknown. */
public final class TextBounds {
    private final byte @Nullable [] lowest;
    private final byte @Nullable [] highest;

    TextBounds(byte @Nullable [] lowest, byte @Nullable [] highest) {
        this.lowest = lowest;
        this.highest = highest;
    }

    static TextBounds of(ContentFile<?> file, int fieldId) {
        return new TextBounds(bound(file.lowerBounds(), fieldId), bound(file.upperBounds(), fieldId));
    }

    private static byte @Nullable [] bound(@Nullable Map<Integer, ByteBuffer> bounds, int fieldId) {
        ByteBuffer bound = bounds == null ? null : bounds.get(fieldId);
        return bound == null ? null : ByteBuffers.toByteArray(bound).clone();
    }

    public boolean mayHold(byte[] utf8) {
        return (lowest == null || Arrays.compareUnsigned(lowest, utf8) <= 0)
                && (highest == null || Arrays.compareUnsigned(highest, utf8) >= 0);
    }
}
