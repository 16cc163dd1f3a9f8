package io.tarn.formats.logs;

import io.tarn.wire.StringScanner;
import java.text.ParseException;
import java.util.Optional;

/** Steps through the {@code key=value} pairs of a text, and past those that are malformed. */
public final class LogfmtScanner {
    private final String text;
    private int at;
    private String key = "";
    private Optional<String> value = Optional.of("");
    private boolean bare;

    public LogfmtScanner(String text) {
        this.text = text;
    }

    /** Moves to the next pair, if there is one. */
    public boolean next() {
        if (value.isEmpty()) {
            skipToBlank();
        }
        while (at < text.length() && isAtBlank()) {
            at++;
        }
        if (at == text.length()) {
            return false;
        }
        key = word();
        bare = isAtBlank();
        value = readValue().filter(found -> !key.isEmpty());
        return true;
    }

    public String key() {
        return key;
    }

    /** Empty if the pair is malformed. A bare key has the empty value. */
    public Optional<String> value() {
        return value;
    }

    /** Whether the key stands without {@code =}. */
    boolean isBare() {
        return bare;
    }

    /** The index behind what was read. */
    public int position() {
        return at;
    }

    private boolean isAtBlank() {
        return at == text.length() || text.charAt(at) <= ' ';
    }

    private void skipToBlank() {
        while (!isAtBlank()) {
            at++;
        }
    }

    private String word() {
        int start = at;
        while (!isAtBlank() && text.charAt(at) != '=' && text.charAt(at) != '"') {
            at++;
        }
        return text.substring(start, at);
    }

    private Optional<String> readValue() {
        if (bare) {
            return Optional.of("");
        }
        if (text.charAt(at++) != '=') {
            return Optional.empty();
        }
        if (text.startsWith("\"", at)) {
            return quoted();
        }
        int start = at;
        skipToBlank();
        return Optional.of(text.substring(start, at)).filter(found -> found.indexOf('"') < 0);
    }

    private Optional<String> quoted() {
        int start = at;
        boolean escapes = false;
        for (at++; at < text.length() && text.charAt(at) != '"'; at++) {
            if (text.charAt(at) == '\\' && at + 1 < text.length()) {
                escapes = true;
                at++;
            }
        }
        if (at == text.length()) {
            return Optional.empty();
        }
        at++;
        try {
            return Optional.of(escapes ? new StringScanner(text, start).read() : text.substring(start + 1, at - 1));
        } catch (ParseException e) {
            return Optional.empty();
        }
    }
}
