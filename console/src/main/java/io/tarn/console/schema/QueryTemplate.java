package io.tarn.console.schema;

import com.fasterxml.jackson.annotation.JsonValue;
import io.tarn.wire.Labels;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** PromQL in which {@code $name} stands for a variable, except within strings and comments. */
public record QueryTemplate(@JsonValue String text) {
    public static final String RANGE = "__range";
    public static final String INTERVAL = "__interval";
    public static final String RATE_INTERVAL = "__rate_interval";
    public static final Set<String> DURATIONS = Set.of(RANGE, INTERVAL, RATE_INTERVAL);

    private static final Pattern PIECE =
            Pattern.compile("\"(?:[^\"\\\\]++|\\\\.)*+\"|'(?:[^'\\\\]++|\\\\.)*+'|`[^`]*`|#[^\\n]*|\\$(\\w+)");

    public String fill(UnaryOperator<String> valueOf) {
        return PIECE.matcher(text)
                .replaceAll(piece -> Matcher.quoteReplacement(
                        piece.group(1) == null ? piece.group() : valueOf.apply(piece.group(1))));
    }

    public List<String> strings() {
        return PIECE.matcher(text)
                .results()
                .map(piece -> piece.group())
                .filter(piece -> "\"'`".indexOf(piece.charAt(0)) >= 0)
                .toList();
    }

    /** A matcher for a label's value, or for any if that is empty. */
    public static String matcher(String label, String value) {
        return label + (value.isEmpty() ? "=~\".*\"" : "=" + Labels.quote(value));
    }
}
