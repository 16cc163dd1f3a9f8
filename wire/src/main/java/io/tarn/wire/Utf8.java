package io.tarn.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Between Java's strings and the UTF-8 in which text is sent, measured and stored. */
public final class Utf8 {
    private static final int MAX_BYTES_PER_CHAR = 3;

    private Utf8() {}

    /** Whether the text takes at most so many bytes. It is encoded only if its length leaves that open. */
    public static boolean fits(String text, int bytes) {
        return text.length() <= bytes / MAX_BYTES_PER_CHAR
                || (text.length() <= bytes && text.getBytes(UTF_8).length <= bytes);
    }

    /** Null if the bytes are not UTF-8. */
    public static @Nullable String decode(byte[] bytes, int offset, int length) {
        String text = new String(bytes, offset, length, UTF_8);
        boolean valid = text.indexOf('\uFFFD') < 0
                || ByteBuffer.wrap(text.getBytes(UTF_8)).equals(ByteBuffer.wrap(bytes, offset, length));
        return valid ? text : null;
    }

    /** An escape in JSON can spell half a surrogate pair, which UTF-8 cannot hold. It becomes U+FFFD. */
    public static String wellFormed(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (Character.isSurrogate(text.charAt(i))) {
                int[] points = text.codePoints()
                        .map(point -> Character.getType(point) == Character.SURROGATE ? 0xFFFD : point)
                        .toArray();
                return new String(points, 0, points.length);
            }
        }
        return text;
    }
}
