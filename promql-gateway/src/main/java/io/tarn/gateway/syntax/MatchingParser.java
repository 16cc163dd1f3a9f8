package io.tarn.gateway.syntax;

import java.util.EnumSet;
import java.util.List;
import java.util.Optional;

/** Reads the modifiers between a binary operator and its right operand, and checks them against the operands. */
final class MatchingParser {
    static final Matching PLAIN =
            new Matching(new Grouping(true, List.of()), Matching.Cardinality.ONE_TO_ONE, List.of(), false);

    private final TokenCursor tokens;
    private final SelectorParser labels;

    MatchingParser(TokenCursor tokens, SelectorParser labels) {
        this.tokens = tokens;
        this.labels = labels;
    }

    Matching parse() {
        boolean returnsBool = tokens.accept("bool");
        Grouping on = PLAIN.on();
        Matching.Cardinality cardinality = Matching.Cardinality.ONE_TO_ONE;
        List<String> included = List.of();
        if (tokens.peek().is("on") || tokens.peek().is("ignoring")) {
            on = new Grouping(tokens.next().is("ignoring"), labels.labelList());
            if (tokens.peek().is("group_left") || tokens.peek().is("group_right")) {
                cardinality = tokens.next().is("group_left")
                        ? Matching.Cardinality.MANY_TO_ONE
                        : Matching.Cardinality.ONE_TO_MANY;
                included = tokens.peek().is("(") ? labels.labelList() : List.of();
            }
        }
        Token next = tokens.peek();
        if (next.is("group_left") || next.is("group_right")) {
            throw tokens.error(next, next.text() + " must follow on (...) or ignoring (...)");
        }
        if ((next.is("fill") || next.is("fill_left") || next.is("fill_right"))
                && tokens.peek(1).is("(")) {
            throw tokens.error(next, "the " + next.text() + " modifier is not supported");
        }
        return new Matching(on, cardinality, included, returnsBool);
    }

    /** The type of the result. */
    ValueType check(Token symbol, BinaryOperator operator, Matching matching, ValueType left, ValueType right) {
        problem(operator, matching, left, right).ifPresent(problem -> {
            throw tokens.error(symbol, problem);
        });
        return left == ValueType.SCALAR ? right : left;
    }

    private static Optional<String> problem(
            BinaryOperator operator, Matching matching, ValueType left, ValueType right) {
        boolean vectors = left == ValueType.VECTOR && right == ValueType.VECTOR;
        if (!EnumSet.of(ValueType.SCALAR, ValueType.VECTOR).containsAll(List.of(left, right))) {
            return Optional.of("binary expression must contain only scalar and instant vector types");
        }
        if (matching.returnsBool() && !operator.isComparison()) {
            return Optional.of("bool modifier can only be used on comparison operators");
        }
        if (operator.isComparison()
                && !matching.returnsBool()
                && left == ValueType.SCALAR
                && right == ValueType.SCALAR) {
            return Optional.of("comparisons between scalars must use the bool modifier");
        }
        if (!vectors && (operator.isSetOperator() || !matching.on().labels().isEmpty())) {
            return Optional.of((operator.isSetOperator() ? operator.symbol() : "vector matching")
                    + " is only allowed between instant vectors");
        }
        if (operator.isSetOperator() && matching.cardinality() != Matching.Cardinality.ONE_TO_ONE) {
            return Optional.of("no grouping is allowed for " + operator.symbol());
        }
        return matching.included().stream()
                .filter(label ->
                        !matching.on().without() && matching.on().labels().contains(label))
                .map(label -> "label " + label + " must not occur in both on and group clauses")
                .findFirst();
    }
}
