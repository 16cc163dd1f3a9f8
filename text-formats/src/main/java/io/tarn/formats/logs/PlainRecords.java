package io.tarn.formats.logs;

import io.tarn.wire.Labels;
import io.tarn.wire.Severity;
import java.time.Clock;
import java.util.Locale;
import java.util.OptionalLong;

/** Free text, of which only the start of the first line is looked at. */
final class PlainRecords {
    /** Room for an access log's host, IPv6 address and user. */
    private static final int TIME_WITHIN = 160;

    private static final int LEVEL_WITHIN = 80;
    private static final int MAX_PRIORITY_LENGTH = "<191>".length();

    private PlainRecords() {}

    static ParsedLine parse(String record, Clock clock) {
        int lineEnd = record.indexOf('\n') < 0 ? record.length() : record.indexOf('\n');
        LogTimes leading = new LogTimes(record, timeStart(record), clock);
        OptionalLong time = leading.read();
        int start = time.isPresent() ? leading.end() : 0;
        if (time.isEmpty()) {
            time = bracketedTime(record, Math.min(lineEnd, TIME_WITHIN), clock);
        }
        Severity severity = severity(record, start, Math.min(lineEnd, start + LEVEL_WITHIN));
        return new ParsedLine(time, severity, "", record, Labels.EMPTY);
    }

    /** Behind a bracket, or syslog's priority and version. */
    private static int timeStart(String record) {
        int behindPriority = record.startsWith("<") ? record.indexOf('>') + 1 : 0;
        if (behindPriority > 0 && behindPriority <= MAX_PRIORITY_LENGTH) {
            return record.startsWith("1 ", behindPriority) ? behindPriority + 2 : behindPriority;
        }
        return record.startsWith("[") ? 1 : 0;
    }

    private static OptionalLong bracketedTime(String record, int limit, Clock clock) {
        int bracket = record.indexOf(" [");
        if (bracket < 0 || bracket >= limit || !record.startsWith("/", bracket + " [dd".length())) {
            return OptionalLong.empty();
        }
        LogTimes times = new LogTimes(record, bracket + 2, clock);
        OptionalLong time = times.read();
        return record.startsWith("]", times.end()) ? time : OptionalLong.empty();
    }

    /** A quote ends the search, since what follows is someone else's text, such as a request line. */
    private static Severity severity(String record, int start, int limit) {
        boolean followsTime = start > 0;
        for (int at = start; at < limit && record.charAt(at) != '"'; at++) {
            int end = at;
            while (end < record.length() && isWordCharacter(record.charAt(end))) {
                end++;
            }
            if (end > at) {
                Severity level = Severity.parse(record.substring(at, end)).orElse(Severity.UNKNOWN);
                if (level != Severity.UNKNOWN && standsOut(record, at, end, followsTime)) {
                    return level;
                }
                followsTime = false;
                at = end - 1;
            }
        }
        return Severity.UNKNOWN;
    }

    /** Tells a level from the same word in a sentence. */
    private static boolean standsOut(String record, int start, int end, boolean followsTime) {
        String word = record.substring(start, end);
        char before = start == 0 ? ' ' : record.charAt(start - 1);
        char after = end == record.length() ? ' ' : record.charAt(end);
        return word.equals(word.toUpperCase(Locale.ROOT))
                || (followsTime && word.equals(word.toLowerCase(Locale.ROOT)))
                || "[<|\t".indexOf(before) >= 0
                || "]:".indexOf(after) >= 0
                || record.startsWith("level=", start - "level=".length());
    }

    private static boolean isWordCharacter(char character) {
        return Character.isLetterOrDigit(character) || character == '_' || character == '/';
    }
}
