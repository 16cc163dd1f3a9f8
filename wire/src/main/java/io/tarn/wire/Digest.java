package io.tarn.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;

/** SHA-256 over a sequence of fields. Text goes in behind its length, so no two sequences share their bytes. */
public final class Digest {
    private final MessageDigest sha256;
    private final ByteBuffer buffer = ByteBuffer.allocate(512);

    public Digest() {
        try {
            sha256 = MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every JDK has SHA-256", e);
        }
    }

    public Digest add(long number) {
        reserve(Long.BYTES);
        buffer.putLong(number);
        return this;
    }

    public Digest add(String text) {
        return add(text.getBytes(UTF_8));
    }

    public Digest add(byte[] bytes) {
        reserve(Integer.BYTES + bytes.length);
        buffer.putInt(bytes.length);
        if (bytes.length <= buffer.remaining()) {
            buffer.put(bytes);
        } else {
            drain();
            sha256.update(bytes);
        }
        return this;
    }

    public Digest add(Labels labels) {
        add(labels.size());
        for (int i = 0; i < labels.size(); i++) {
            add(labels.name(i)).add(labels.value(i));
        }
        return this;
    }

    /** The first 128 bits of the hash. The digest is then empty again. */
    public Hash128 finish() {
        drain();
        ByteBuffer hash = ByteBuffer.wrap(sha256.digest());
        return new Hash128(hash.getLong(), hash.getLong());
    }

    private void reserve(int bytes) {
        if (buffer.remaining() < bytes) {
            drain();
        }
    }

    private void drain() {
        sha256.update(buffer.flip());
        buffer.clear();
    }
}
