package io.tarn.gateway.syntax;

import com.google.re2j.Pattern;
import io.tarn.wire.Labels;
import java.util.List;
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

        public String symbol() {
            return symbol;
        }
    }

    private final String name;
    private final Operator operator;
    private final String value;
    private final @Nullable Pattern pattern;

    /** Throws RE2/J's {@code PatternSyntaxException} for a bad regular expression. */
    public LabelMatcher(String name, Operator operator, String value) {
        this.name = name;
        this.operator = operator;
        this.value = value;
        boolean regex = operator == Operator.MATCHES || operator == Operator.NOT_MATCHES;
        this.pattern = regex ? Pattern.compile(value, Pattern.DOTALL) : null;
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

    public boolean matches(String labelValue) {
        boolean same = pattern == null ? value.equals(labelValue) : pattern.matches(labelValue);
        return same == (operator == Operator.EQUAL || operator == Operator.MATCHES);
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
