package io.tarn.gateway.sql;

import static java.util.stream.Collectors.joining;

import com.google.errorprone.annotations.CompileTimeConstant;
import java.math.BigDecimal;
import java.util.Collection;
import java.util.HexFormat;
import java.util.List;

/**
 * A piece of SQL. Its text comes only from constant templates, and every value put into one is quoted here. Values are
 * written out rather than bound, so that the statement can be pasted into Trino as it is.
 */
public final class Sql {
    static final Sql TRUE = of("TRUE");
    static final Sql FALSE = of("FALSE");

    private final String text;

    private Sql(String text) {
        this.text = text;
    }

    /** Fills {@code {0}} to {@code {9}} with SQL, text, finite numbers, or collections of them with commas between. */
    static Sql of(@CompileTimeConstant String template, Object... values) {
        StringBuilder text = new StringBuilder();
        for (int i = 0; i < template.length(); i++) {
            if (template.charAt(i) == '{') {
                text.append(render(values[template.charAt(i + 1) - '0']).replace("\n", "\n" + indentOfLastLine(text)));
                i += 2;
            } else {
                text.append(template.charAt(i));
            }
        }
        return new Sql(text.toString().stripTrailing());
    }

    /** A whole query from an operator's file, which is trusted as the settings are. */
    static Sql ofOperator(String query) {
        return new Sql(query);
    }

    static Sql join(@CompileTimeConstant String separator, Collection<Sql> parts) {
        return new Sql(parts.stream().map(Sql::toString).collect(joining(separator)));
    }

    static Sql and(Collection<Sql> conditions) {
        List<Sql> needed = conditions.stream()
                .filter(condition -> !condition.text.equals(TRUE.text))
                .toList();
        return needed.isEmpty() ? TRUE : join("\n    AND ", needed);
    }

    static Sql or(Collection<Sql> conditions) {
        return conditions.isEmpty()
                ? FALSE
                : of(
                        "({0})",
                        join(
                                " OR ",
                                conditions.stream()
                                        .map(condition -> of("({0})", condition))
                                        .toList()));
    }

    /** A column of our own, or a table. */
    static Sql name(String identifier) {
        if (!identifier.matches("[a-z][a-z0-9_]*")) {
            throw new IllegalArgumentException("not a plain name: " + identifier);
        }
        return new Sql(identifier);
    }

    private static String indentOfLastLine(StringBuilder text) {
        int start = text.lastIndexOf("\n") + 1;
        int end = start;
        while (end < text.length() && text.charAt(end) == ' ') {
            end++;
        }
        return text.substring(start, end);
    }

    private static String render(Object value) {
        if (value instanceof Sql sql) {
            return sql.text;
        }
        if (value instanceof String string) {
            return quote(string);
        }
        if (value instanceof Long || value instanceof Integer) {
            // In parentheses, or a minus sign in front would start a comment.
            return ((Number) value).longValue() < 0 ? "(" + value + ")" : value.toString();
        }
        if (value instanceof Double number && Double.isFinite(number)) {
            // Without an exponent, Trino would take it for a decimal.
            BigDecimal digits = BigDecimal.valueOf(number).stripTrailingZeros();
            String literal = digits.unscaledValue() + "e" + -digits.scale();
            return number < 0 ? "(" + literal + ")" : literal;
        }
        if (value instanceof Collection<?> values) {
            return values.stream().map(Sql::render).collect(joining(", "));
        }
        throw new IllegalArgumentException("no SQL form for " + value.getClass());
    }

    /** Characters that a terminal or an editor might change are written as escapes. */
    private static String quote(String string) {
        String doubled = string.replace("'", "''");
        if (string.codePoints().noneMatch(Sql::isInvisible)) {
            return "'" + doubled + "'";
        }
        StringBuilder escaped = new StringBuilder("U&'");
        doubled.codePoints().forEach(point -> {
            if (isInvisible(point) || point == '\\') {
                escaped.append("\\+").append(HexFormat.of().toHexDigits(point), 2, 8);
            } else {
                escaped.appendCodePoint(point);
            }
        });
        return escaped.append('\'').toString();
    }

    private static boolean isInvisible(int point) {
        int type = Character.getType(point);
        return type == Character.CONTROL
                || type == Character.FORMAT
                || type == Character.LINE_SEPARATOR
                || type == Character.PARAGRAPH_SEPARATOR;
    }

    @Override
    public String toString() {
        return text;
    }
}
