package io.tarn.importer.send;

import io.tarn.wire.Labels;
import io.tarn.wire.LogRecord;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Gathers one file's log lines into pushes. The row of a batch's line includes the batch's key, which must change when
 * a file has grown within its last batch. The row of a pushed line is only its time and content, whatever the cuts.
 *
 * <p>Equal pushed lines would be one row, and lines of one time would lose their order. So each line is set one
 * nanosecond after the last that had its time.
 */
public final class LogBatcher {
    static final int REMEMBERED_TIMES = 100_000;

    private static final int MAX_LINES = 20_000;

    /** JSON takes up to six bytes for a character, and the request must stay within 8 MiB. */
    private static final long MAX_CHARACTERS = 1 << 20;

    private static final int CHARACTERS_PER_ITEM = 8;

    private final Uploads uploads;
    private final Map<Long, Long> linesByTime = new LinkedHashMap<>(16, 0.75f, true);
    private List<LogRecord> open = new ArrayList<>();
    private long characters;

    public LogBatcher(Uploads uploads) {
        this.uploads = uploads;
    }

    public void add(LogRecord log) throws IOException {
        long size = CHARACTERS_PER_ITEM + log.message().length() + sizeOf(log.attributes()) + sizeOf(log.stream());
        if (open.size() == MAX_LINES || characters + size > MAX_CHARACTERS) {
            flush();
        }
        long earlier = linesByTime.merge(log.timeNanos(), 1L, Long::sum) - 1;
        if (linesByTime.size() > REMEMBERED_TIMES) {
            linesByTime.remove(linesByTime.keySet().iterator().next());
        }
        open.add(new LogRecord(
                log.timeNanos() + earlier,
                log.severity(),
                log.target(),
                log.message(),
                log.attributes(),
                log.stream()));
        characters += size;
    }

    public void flush() throws IOException {
        if (!open.isEmpty()) {
            uploads.push(open);
            open = new ArrayList<>();
            characters = 0;
        }
    }

    private static long sizeOf(Labels labels) {
        return labels.characters() + (long) CHARACTERS_PER_ITEM * labels.size();
    }
}
