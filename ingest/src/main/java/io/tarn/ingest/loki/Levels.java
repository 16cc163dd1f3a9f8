package io.tarn.ingest.loki;

import io.tarn.wire.Labels;
import io.tarn.wire.Severity;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds how serious a pushed line is: from its metadata, its stream's labels, or a field near its start. */
final class Levels {

    private static final int SEARCHED_CHARACTERS = 256;

    /** What follows a field's name in logfmt or JSON. */
    private static final Pattern VALUE = Pattern.compile("(?:=|\" ?: ?)\"?([A-Za-z]{3,13})\\b");

    private Levels() {}

    static Severity of(Labels stream, Labels metadata, String line) {
        return Severity.parse(metadata.firstOf(Severity.FIELD_NAMES))
                .or(() -> Severity.parse(stream.firstOf(Severity.FIELD_NAMES)))
                .or(() -> inLine(line.substring(0, Math.min(line.length(), SEARCHED_CHARACTERS))))
                .orElse(Severity.UNKNOWN);
    }

    private static Optional<Severity> inLine(String start) {
        for (String name : Severity.FIELD_NAMES) {
            for (int at = start.indexOf(name); at >= 0; at = start.indexOf(name, at + 1)) {
                Matcher value = VALUE.matcher(start).region(at + name.length(), start.length());
                if ((at == 0 || start.charAt(at - 1) == ' ' || start.charAt(at - 1) == '"') && value.lookingAt()) {
                    return Severity.parse(value.group(1));
                }
            }
        }
        return Optional.empty();
    }
}
