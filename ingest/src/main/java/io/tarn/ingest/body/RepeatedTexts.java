package io.tarn.ingest.body;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Gives one object for most of the equal strings in a message, so that each is decoded and hashed about once. */
final class RepeatedTexts {
    private static final int SLOTS = 1 << 11;

    private final byte[] message;
    private final int[] offsets = new int[SLOTS];
    private final @Nullable WireText[] texts = new WireText[SLOTS];

    RepeatedTexts(byte[] message) {
        this.message = message;
    }

    WireText at(int offset, int length) {
        int hash = 0;
        for (int i = offset; i < offset + length; i++) {
            hash = 31 * hash + message[i];
        }
        int slot = (hash ^ (hash >>> 11)) & (SLOTS - 1);
        WireText text = texts[slot];
        if (text == null
                || !Arrays.equals(
                        message, offset, offset + length, message, offsets[slot], offsets[slot] + text.bytes())) {
            text = WireText.decode(message, offset, length);
            texts[slot] = text;
            offsets[slot] = offset;
        }
        return text;
    }
}
