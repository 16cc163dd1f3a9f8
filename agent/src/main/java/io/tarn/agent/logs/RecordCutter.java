package io.tarn.agent.logs;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.re2j.Pattern;
import io.tarn.wire.Limits;
import io.tarn.wire.Utf8;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Cuts bytes into records. It keeps nothing: what it does not consume is read again. */
final class RecordCutter {
    static final int MAX_RECORD_BYTES = Limits.DEFAULT.messageBytes();

    /** A buffer of this size always holds a whole record, and the line after it. */
    static final int BUFFER_BYTES = 2 * MAX_RECORD_BYTES + 8;

    private static final int MAX_RECORDS = 2000;

    /** What may still follow the bytes. */
    enum Ending {
        /** Anything. */
        OPEN,
        /** The writer has paused, so a record of several lines has ended with its last whole line. */
        QUIET,
        /** Nothing, so a last line needs no line feed. */
        FINAL
    }

    private final byte[] bytes;
    private final int length;
    private final Optional<Pattern> recordStart;
    private final Ending ending;
    private final List<String> records = new ArrayList<>();
    private int consumed;
    private boolean isFull;

    /** It stops once it has consumed the budget. */
    RecordCutter(byte[] bytes, int length, Optional<Pattern> recordStart, Ending ending, int budget) {
        this.bytes = bytes;
        this.length = length;
        this.recordStart = recordStart;
        this.ending = ending;
        while (!isFull && cutOne()) {
            isFull = consumed >= budget || records.size() >= MAX_RECORDS;
        }
    }

    List<String> records() {
        return records;
    }

    int consumed() {
        return consumed;
    }

    /** Whether it stopped for its budget. */
    boolean isFull() {
        return isFull;
    }

    private boolean cutOne() {
        // A writer that does not append leaves a hole when its file is truncated.
        while (consumed < length && bytes[consumed] == 0) {
            consumed++;
        }
        int end = lineEnd(consumed);
        while (end >= 0 && recordStart.isPresent() && bytes[end - 1] == '\n') {
            int next = lineEnd(end);
            if (next < 0) {
                return ending != Ending.OPEN && take(end);
            }
            if (next - consumed > MAX_RECORD_BYTES
                    || recordStart.get().matcher(text(end, next)).find()) {
                break;
            }
            end = next;
        }
        return end >= 0 && take(end);
    }

    /** Past the line feed, or where a line that is too long is cut; -1 if the line has not ended. */
    private int lineEnd(int start) {
        int limit = Math.min(length, start + MAX_RECORD_BYTES + 1);
        for (int i = start; i < limit; i++) {
            if (bytes[i] == '\n') {
                return i + 1;
            }
        }
        if (limit - start > MAX_RECORD_BYTES) {
            return characterStart(start + MAX_RECORD_BYTES);
        }
        return ending == Ending.FINAL && start < length ? length : -1;
    }

    private int characterStart(int index) {
        int start = index;
        while (index - start < 3 && (bytes[start] & 0xC0) == 0x80) {
            start--;
        }
        return start;
    }

    private boolean take(int end) {
        String record = text(consumed, end);
        // Each byte that is not UTF-8 becomes three.
        if (!Utf8.fits(record, MAX_RECORD_BYTES)) {
            return take(characterStart(consumed + MAX_RECORD_BYTES / 3));
        }
        if (!record.isEmpty()) {
            records.add(record);
        }
        consumed = end;
        return true;
    }

    private String text(int start, int end) {
        int last = end;
        while (last > start && (bytes[last - 1] == '\n' || bytes[last - 1] == '\r')) {
            last--;
        }
        String text = new String(bytes, start, last - start, UTF_8).replace("\r\n", "\n");
        return text.startsWith("\uFEFF") ? text.substring(1) : text;
    }
}
