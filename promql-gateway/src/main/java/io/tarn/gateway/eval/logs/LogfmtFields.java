package io.tarn.gateway.eval.logs;

import io.tarn.formats.logs.LogfmtScanner;
import io.tarn.gateway.syntax.Stage;
import java.util.Map;
import java.util.Optional;

/** The {@code logfmt} stage. A malformed pair is skipped, or with {@code --strict} ends the line with an error. */
final class LogfmtFields {
    private LogfmtFields() {}

    static void extract(Stage.Logfmt stage, Line line) {
        LogfmtScanner pairs = new LogfmtScanner(line.text());
        while (pairs.next()) {
            Optional<String> value = pairs.value();
            if (value.isEmpty() && stage.strict()) {
                line.fail("LogfmtParserErr", "a malformed pair before character " + (pairs.position() + 1));
                return;
            }
            if (value.isPresent() && !value.get().isEmpty()) {
                put(stage.keys(), pairs.key(), value.get(), line);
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
}
