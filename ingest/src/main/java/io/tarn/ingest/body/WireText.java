package io.tarn.ingest.body;

import io.tarn.wire.InvalidBatchException;
import io.tarn.wire.Limit;
import io.tarn.wire.Limits;
import io.tarn.wire.Utf8;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * A string of a request. It is judged only where it is used, so that a bad one costs only the series that use it.
 *
 * @param text null if the bytes are not UTF-8, or were too many to read
 */
public record WireText(@Nullable String text, int bytes) {
    public static final WireText EMPTY = new WireText("", 0);
    static final WireText TOO_LONG = new WireText(null, Integer.MAX_VALUE);

    public static WireText read(Fields fields, Limits limits) throws IOException {
        int longest = Math.max(limits.messageBytes(), Math.max(limits.labelKeyBytes(), limits.labelValueBytes()));
        return fields.text(longest);
    }

    static WireText decode(byte[] message, int offset, int length) {
        return new WireText(Utf8.decode(message, offset, length), length);
    }

    public String checked(Limit limit, Limits limits) throws InvalidBatchException {
        limit.check(bytes, limits);
        if (text == null) {
            throw InvalidBatchException.malformed("a label or description is not valid UTF-8");
        }
        return text;
    }
}
