package io.tarn.formats.exposition;

import static io.tarn.wire.InvalidBatchException.quote;

import io.tarn.wire.Labels;
import io.tarn.wire.StringScanner;
import java.text.ParseException;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalLong;

/** Takes the parts of one line from left to right. Blanks may stand between any two of them. */
final class LineScanner {
    /** How a backslash in quotes is read. */
    enum Escapes {
        /** Before a backslash, a quote or {@code n}. Any other stands for itself. */
        EXPOSITION,
        GO
    }

    /** The name is empty if the line gives none. */
    record Identity(String name, Labels labels) {}

    private final String line;
    private final Escapes escapes;
    private int at;

    LineScanner(String line, Escapes escapes) {
        this.line = line;
        this.escapes = escapes;
    }

    ParseException failure(String cause) {
        return new ParseException(cause, at);
    }

    ParseException expected(String what) {
        return failure(
                "expected " + what + ", but " + (isAtEnd() ? "the line ends" : "found " + quote(line.substring(at))));
    }

    boolean isAtEnd() {
        while (at < line.length() && isBlank(line.charAt(at))) {
            at++;
        }
        return at == line.length();
    }

    boolean isAt(char wanted) {
        return !isAtEnd() && line.charAt(at) == wanted;
    }

    boolean take(char wanted) {
        boolean found = isAt(wanted);
        at += found ? 1 : 0;
        return found;
    }

    /** Whether the part just read has a blank or the line's end behind it. */
    boolean isAtBreak() {
        return at == line.length() || isBlank(line.charAt(at));
    }

    void expectEnd() throws ParseException {
        if (!isAtEnd()) {
            throw expected("the end of the line");
        }
    }

    String taken() {
        return line.substring(0, at);
    }

    /** Up to the next blank. */
    String word() {
        if (isAtEnd()) {
            return "";
        }
        int start = at;
        while (!isAtBreak()) {
            at++;
        }
        return line.substring(start, at);
    }

    String rest(boolean quotesAreEscaped) {
        return isAtEnd() ? "" : unescape(line.substring(at).stripTrailing(), quotesAreEscaped);
    }

    /** Bare or in quotes. */
    String name(String what) throws ParseException {
        if (isAt('"')) {
            String name = quoted();
            if (name.isEmpty()) {
                throw failure(what + " is empty");
            }
            return name;
        }
        int start = at;
        while (at < line.length() && isNameCharacter(line.charAt(at), at == start)) {
            at++;
        }
        if (at == start) {
            throw expected(what);
        }
        return line.substring(start, at);
    }

    /** A metric name, labels in braces, or both. */
    Identity identity() throws ParseException {
        List<String> pairs = new ArrayList<>();
        String name = "";
        if (!isAt('{')) {
            name = name("a metric name");
            if (!isAtBreak() && line.charAt(at) != '{') {
                throw failure("a metric name with " + quote(Character.toString(line.codePointAt(at)))
                        + " in it belongs in quotes, inside the braces");
            }
        }
        for (boolean open = take('{'); open && !take('}'); ) {
            boolean inQuotes = isAt('"');
            String key = name("a label name or }");
            boolean standsAlone = inQuotes && !isAt('=');
            String value = standsAlone ? key : labelValue(key);
            if (!standsAlone && !key.equals(Labels.METRIC_NAME)) {
                pairs.add(key);
                pairs.add(value);
            } else if (name.isEmpty()) {
                name = value;
            } else {
                throw failure("the metric is named twice, as " + quote(name) + " and " + quote(value));
            }
            if (!take(',') && !isAt('}')) {
                throw expected("a comma or } after the label " + quote(key));
            }
        }
        try {
            return new Identity(name, Labels.of(pairs.toArray(new String[0])));
        } catch (IllegalArgumentException e) {
            throw failure(String.valueOf(e.getMessage()));
        }
    }

    double value() throws ParseException {
        if (isAtEnd()) {
            throw expected("a value");
        }
        String text = word();
        OptionalDouble value = Numbers.value(text);
        if (value.isEmpty()) {
            throw failure("the value " + quote(text) + " is not a number");
        }
        return value.getAsDouble();
    }

    /** Empty at the line's end or an exemplar. */
    OptionalLong timeMillis(Dialect dialect) throws ParseException {
        if (isAtEnd() || isAt('#')) {
            return OptionalLong.empty();
        }
        String text = word();
        boolean inSeconds = dialect == Dialect.OPEN_METRICS;
        OptionalLong time = inSeconds ? Numbers.secondsAsMillis(text) : Numbers.whole(text);
        if (time.isEmpty()) {
            throw failure("the timestamp " + quote(text) + " is not "
                    + (inSeconds ? "a number of seconds" : "a whole number of milliseconds"));
        }
        return time;
    }

    private String labelValue(String key) throws ParseException {
        if (!take('=')) {
            throw expected("= after the label " + quote(key));
        }
        if (!isAt('"')) {
            throw expected("the value of the label " + quote(key) + " in double quotes");
        }
        return quoted();
    }

    private String quoted() throws ParseException {
        int start = at;
        boolean escaped = false;
        int end = start + 1;
        for (; end < line.length() && line.charAt(end) != '"'; end++) {
            if (line.charAt(end) == '\\') {
                escaped = true;
                end++;
            }
        }
        if (end >= line.length()) {
            throw failure("the quote at character " + (start + 1) + " is not closed");
        }
        at = end + 1;
        String text = line.substring(start + 1, end);
        if (!escaped) {
            return text;
        }
        return escapes == Escapes.GO ? new StringScanner(line, start).read() : unescape(text, true);
    }

    private static String unescape(String text, boolean quotesAreEscaped) {
        StringBuilder plain = new StringBuilder(text.length());
        for (int i = 0; i < text.length(); i++) {
            char next = text.charAt(i) == '\\' && i + 1 < text.length() ? text.charAt(i + 1) : ' ';
            if (next == 'n' || next == '\\' || (next == '"' && quotesAreEscaped)) {
                plain.append(next == 'n' ? '\n' : next);
                i++;
            } else {
                plain.append(text.charAt(i));
            }
        }
        return plain.toString();
    }

    private static boolean isBlank(char character) {
        return character == ' ' || character == '\t';
    }

    private static boolean isNameCharacter(char character, boolean first) {
        return (character >= 'a' && character <= 'z')
                || (character >= 'A' && character <= 'Z')
                || character == '_'
                || character == ':'
                || (!first && character >= '0' && character <= '9');
    }
}
