package io.tarn.formats.logs;

import java.text.ParseException;
import java.time.Clock;
import java.time.ZoneId;
import java.util.Optional;
import java.util.OptionalLong;

/** Reads log records. One that is not in the format counts as plain text, so there is no failure. */
public final class LineParser {
    private final LogFormat format;
    private final Clock clock;

    /** The zone is that of times which state none. */
    public LineParser(LogFormat format, ZoneId zone) {
        this(format, Clock.system(zone));
    }

    LineParser(LogFormat format, Clock clock) {
        this.format = format;
        this.clock = clock;
    }

    /** The record may have several lines. */
    public ParsedLine parse(String record) {
        Optional<ParsedLine> structured =
                switch (format) {
                    case AUTO -> json(record).or(() -> logfmt(record));
                    case JSON -> json(record);
                    case LOGFMT -> logfmt(record);
                    case PLAIN -> Optional.empty();
                };
        return structured.orElseGet(() -> PlainRecords.parse(record, clock));
    }

    private Optional<ParsedLine> json(String record) {
        try {
            return record.stripLeading().startsWith("{")
                    ? Optional.of(JsonRecords.parse(record, this::time))
                    : Optional.empty();
        } catch (ParseException e) {
            return Optional.empty();
        }
    }

    /** Any text scans as bare keys, so the line must begin with a pair. Unless logfmt was asked for, most must be. */
    private Optional<ParsedLine> logfmt(String record) {
        int lineEnd = record.indexOf('\n') < 0 ? record.length() : record.indexOf('\n');
        LogfmtScanner scanner = new LogfmtScanner(record.substring(0, lineEnd));
        Fields fields = new Fields();
        int pairs = 0;
        int words = 0;
        while (scanner.next()) {
            Optional<String> value = scanner.value();
            if (value.isPresent() && !scanner.isBare() && isKey(scanner.key())) {
                pairs++;
                fields.add(scanner.key(), value.get());
            } else if (pairs == 0) {
                return Optional.empty();
            } else {
                words++;
                fields.markIncomplete();
            }
        }
        boolean isLogfmt = format == LogFormat.LOGFMT ? pairs > 0 : pairs > Math.max(1, words);
        return isLogfmt ? Optional.of(fields.toLine(record, record.substring(lineEnd), this::time)) : Optional.empty();
    }

    private static boolean isKey(String key) {
        for (int i = 0; i < key.length(); i++) {
            if (!Character.isLetterOrDigit(key.charAt(i)) && "_.-@#/".indexOf(key.charAt(i)) < 0) {
                return false;
            }
        }
        return true;
    }

    private OptionalLong time(String text) {
        return LogTimes.ofField(text, clock);
    }
}
