package io.tarn.gateway.eval.logs;

import io.tarn.gateway.syntax.Stage;
import io.tarn.wire.StringScanner;
import java.text.ParseException;
import java.util.Map;
import java.util.Optional;

/** The {@code logfmt} stage. A malformed pair is skipped, or with {@code --strict} ends the line with an error. */
final class LogfmtFields {
    private final String text;
    private int at;

    private LogfmtFields(String text) {
        this.text = text;
    }

    static void extract(Stage.Logfmt stage, Line line) {
        LogfmtFields fields = new LogfmtFields(line.text());
        while (fields.skipBlanks()) {
            String key = fields.word();
            Optional<String> value = fields.value().filter(found -> !key.isEmpty());
            if (value.isEmpty() && stage.strict()) {
                line.fail("LogfmtParserErr", "a malformed pair before character " + (fields.at + 1));
                return;
            }
            if (value.isEmpty()) {
                fields.skipToBlank();
            } else if (!value.get().isEmpty()) {
                put(stage.keys(), key, value.get(), line);
            }
        }
    }

    private static void put(Map<String, String> keys, String key, String value, Line line) {
        if (keys.isEmpty()) {
            line.extract(JsonFields.fieldName(key), value);
        }
        keys.forEach((label, wanted) -> {
            if (wanted.equals(key) || wanted.equals(JsonFields.fieldName(key))) {
                line.extract(label, value);
            }
        });
    }

    private boolean isAtBlank() {
        return at == text.length() || text.charAt(at) <= ' ';
    }

    /** Tells whether anything is left. */
    private boolean skipBlanks() {
        while (at < text.length() && isAtBlank()) {
            at++;
        }
        return at < text.length();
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

    /** Empty if it is malformed. A bare key has the empty value. */
    private Optional<String> value() {
        if (isAtBlank()) {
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
        return Optional.of(text.substring(start, at)).filter(value -> value.indexOf('"') < 0);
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
