package io.tarn.gateway.syntax;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import com.google.re2j.Pattern;
import io.tarn.formats.regex.Regexes;
import io.tarn.wire.InvalidBatchException;
import io.tarn.wire.Labels;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One condition of a selector. A missing label has the empty value. */
public final class LabelMatcher {
    /** How the label's value is compared. */
    public enum Operator {
        EQUAL("="),
        NOT_EQUAL("!="),
        MATCHES("=~"),
        NOT_MATCHES("!~");

        private final String symbol;

        Operator(String symbol) {
            this.symbol = symbol;
        }

        String symbol() {
            return symbol;
        }
    }

    private final String name;
    private final Operator operator;
    private final String value;
    private final @Nullable Set<String> listed;
    private final @Nullable Pattern pattern;

    /** Throws {@link IllegalArgumentException} for a bad regular expression. */
    public LabelMatcher(String name, Operator operator, String value) {
        this.name = name;
        this.operator = operator;
        this.value = value;
        boolean regex = operator == Operator.MATCHES || operator == Operator.NOT_MATCHES;
        this.listed = regex ? PlainChoices.values(value).orElse(null) : Set.of(value);
        this.pattern = listed == null ? Regexes.compile(value) : null;
    }

    /** Holds for exactly these values. */
    public static LabelMatcher oneOf(String name, List<String> values) {
        return new LabelMatcher(
                name,
                Operator.MATCHES,
                values.stream().map(PlainChoices::escape).collect(joining("|")));
    }

    public String name() {
        return name;
    }

    public Operator operator() {
        return operator;
    }

    public String value() {
        return value;
    }

    boolean isCompiled() {
        return pattern != null;
    }

    public boolean matches(String labelValue) {
        boolean same = listed != null
                ? listed.contains(labelValue)
                : requireNonNull(pattern).matches(labelValue);
        return same == isPositive();
    }

    /** Whether it holds for the values that compare equal, rather than for the others. */
    public boolean isPositive() {
        return operator == Operator.EQUAL || operator == Operator.MATCHES;
    }

    /** The only metrics that can match, if a matcher lists them. */
    public static Optional<Set<String>> listedMetrics(List<LabelMatcher> matchers) {
        return matchers.stream()
                .filter(matcher -> matcher.name().equals(Labels.METRIC_NAME) && matcher.isPositive())
                .flatMap(matcher -> matcher.listedValues().stream())
                .findFirst();
    }

    /** All the values that compare equal, where they can be listed: one, or a choice of plain texts as Grafana sends it. */
    public Optional<Set<String>> listedValues() {
        return Optional.ofNullable(listed);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof LabelMatcher matcher
                && name.equals(matcher.name)
                && operator == matcher.operator
                && value.equals(matcher.value);
    }

    @Override
    public int hashCode() {
        return Objects.hash(name, operator, value);
    }

    @Override
    public String toString() {
        return name + operator.symbol + InvalidBatchException.quote(value);
    }

    public static boolean allMatch(List<LabelMatcher> matchers, Labels labels) {
        for (LabelMatcher matcher : matchers) {
            if (!matcher.matches(labels.get(matcher.name))) {
                return false;
            }
        }
        return true;
    }
}
