package io.tarn.gateway.syntax;

import static java.util.Objects.requireNonNullElse;

import io.tarn.wire.InvalidBatchException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Text with references to labels in it, as in {@code {{.method}} took {{.duration}}}.
 *
 * @param texts one more than there are fields
 */
public record Template(List<String> texts, List<String> fields) {
    /** The field that stands for the line. */
    public static final String LINE = "__line__";

    private static final Pattern REFERENCE =
            Pattern.compile("(-\\s)?\\s*+(?:\\.([A-Za-z_]\\w*+)|(" + LINE + "))\\s*?(\\s-)?");

    /** Throws {@link IllegalArgumentException}. */
    static Template parse(String template) {
        List<String> texts = new ArrayList<>();
        List<String> fields = new ArrayList<>();
        String rest = template;
        for (int open = rest.indexOf("{{"); open >= 0; open = rest.indexOf("{{")) {
            int close = rest.indexOf("}}", open);
            if (close < 0) {
                throw new IllegalArgumentException("the template has {{ without }}");
            }
            Matcher reference = REFERENCE.matcher(rest).region(open + 2, close);
            if (!reference.matches()) {
                throw new IllegalArgumentException(
                        "the template action " + InvalidBatchException.quote(rest.substring(open, close + 2))
                                + " is not supported; only {{.label}} and {{__line__}} are");
            }
            texts.add(
                    reference.group(1) == null
                            ? rest.substring(0, open)
                            : rest.substring(0, open).stripTrailing());
            fields.add(requireNonNullElse(reference.group(2), LINE));
            rest = reference.group(4) == null
                    ? rest.substring(close + 2)
                    : rest.substring(close + 2).stripLeading();
        }
        texts.add(rest);
        return new Template(texts, fields);
    }
}
