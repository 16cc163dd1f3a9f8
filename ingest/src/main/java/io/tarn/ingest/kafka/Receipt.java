package io.tarn.ingest.kafka;

import io.tarn.wire.Hash128;
import java.nio.ByteBuffer;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** An acknowledged batch as a record: the key is its identity, and the value a version and the hash of its content. */
record Receipt(Hash128 identity, Hash128 content) {
    private static final byte VERSION = 1;
    private static final int VALUE_BYTES = 1 + Hash128.BYTES;

    /** Empty for any other form, such as that of a newer replica. The job then drops the resend that it stood for. */
    static Optional<Receipt> read(byte @Nullable [] key, byte @Nullable [] value) {
        if (key == null
                || key.length != Hash128.BYTES
                || value == null
                || value.length != VALUE_BYTES
                || value[0] != VERSION) {
            return Optional.empty();
        }
        return Optional.of(new Receipt(
                Hash128.read(ByteBuffer.wrap(key)),
                Hash128.read(ByteBuffer.wrap(value).position(1))));
    }

    byte[] key() {
        return identity.writeTo(ByteBuffer.allocate(Hash128.BYTES)).array();
    }

    byte[] value() {
        return content.writeTo(ByteBuffer.allocate(VALUE_BYTES).put(VERSION)).array();
    }
}
