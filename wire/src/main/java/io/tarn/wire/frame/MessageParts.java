package io.tarn.wire.frame;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tarn.wire.BatchRules;
import io.tarn.wire.InvalidBatchException;
import io.tarn.wire.Labels;
import io.tarn.wire.Limit;
import io.tarn.wire.Limits;
import io.tarn.wire.generated.BatchSchema;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.CharsetDecoder;
import java.util.ArrayList;
import java.util.List;
import org.capnproto.StructList;
import org.capnproto.Text;

/** Reads the lists and texts of one message, checking each size before it allocates. */
final class MessageParts {
    /** The smallest struct in the schema takes two words. */
    private static final int LEAST_ELEMENT_BYTES = 16;

    /** Reads one element of a list. */
    interface ElementReader<R, T> {
        T read(R element) throws InvalidBatchException;
    }

    private final Limits limits;
    private final CharsetDecoder decoder = UTF_8.newDecoder();
    private long visitedBytes;

    MessageParts(Limits limits) {
        this.limits = limits;
    }

    /** Pointers may share their target, so a small message can read as a large one. It is measured as it reads. */
    void visit(long bytes) throws InvalidBatchException {
        visitedBytes += bytes;
        Limit.DECOMPRESSED_BYTES.check(visitedBytes, limits);
    }

    <R, T> List<T> list(StructList.Reader<R> list, Limit limit, ElementReader<R, T> reader)
            throws InvalidBatchException {
        int size = checkedSize(list, limit);
        if (size == 0) {
            return List.of();
        }
        List<T> items = new ArrayList<>(size);
        for (int i = 0; i < size; i++) {
            items.add(reader.read(list.get(i)));
        }
        return items;
    }

    Labels labels(StructList.Reader<BatchSchema.Label.Reader> list) throws InvalidBatchException {
        String[] pairs = new String[2 * checkedSize(list, Limit.LABELS_PER_SERIES)];
        for (int i = 0; i < pairs.length / 2; i++) {
            BatchSchema.Label.Reader label = list.get(i);
            pairs[2 * i] = text(label.getName(), Limit.LABEL_KEY_BYTES);
            pairs[2 * i + 1] = text(label.getValue(), Limit.LABEL_VALUE_BYTES);
        }
        return BatchRules.labels(pairs);
    }

    private int checkedSize(StructList.Reader<?> list, Limit limit) throws InvalidBatchException {
        // The library passes on a list's count as a signed number.
        long size = Integer.toUnsignedLong(list.size());
        limit.check(size, limits);
        visit(size * LEAST_ELEMENT_BYTES);
        return (int) size;
    }

    String text(Text.Reader text, Limit limit) throws InvalidBatchException {
        String decoded = lenientText(text, limit);
        if (decoded.indexOf('\uFFFD') >= 0) {
            try {
                decoder.decode(text.asByteBuffer());
            } catch (CharacterCodingException e) {
                throw InvalidBatchException.malformed(InvalidBatchException.quote(decoded) + " is not valid UTF-8");
            }
        }
        return decoded;
    }

    /** Bytes that are not UTF-8 become U+FFFD. */
    String lenientText(Text.Reader text, Limit limit) throws InvalidBatchException {
        limit.check(text.size(), limits);
        visit(text.size());
        return text.size() == 0 ? "" : text.toString();
    }
}
