package io.tarn.gateway.syntax;

import java.util.Optional;
import java.util.stream.Stream;

/** The binary operators. A higher precedence binds more tightly. */
public enum BinaryOperator {
    OR("or", 1),
    AND("and", 2),
    UNLESS("unless", 2),
    EQUAL("==", 3),
    NOT_EQUAL("!=", 3),
    LESS("<", 3),
    LESS_OR_EQUAL("<=", 3),
    GREATER(">", 3),
    GREATER_OR_EQUAL(">=", 3),
    ADD("+", 4),
    SUBTRACT("-", 4),
    MULTIPLY("*", 5),
    DIVIDE("/", 5),
    MODULO("%", 5),
    ATAN2("atan2", 5),
    POWER("^", 6);

    private final String symbol;
    private final int precedence;

    BinaryOperator(String symbol, int precedence) {
        this.symbol = symbol;
        this.precedence = precedence;
    }

    static Optional<BinaryOperator> of(Token token) {
        return Stream.of(values()).filter(operator -> token.is(operator.symbol)).findFirst();
    }

    public String symbol() {
        return symbol;
    }

    int precedence() {
        return precedence;
    }

    /** The least precedence within the right operand. Only {@code ^} groups from the right. */
    int rightPrecedence() {
        return this == POWER ? precedence : precedence + 1;
    }

    boolean isSetOperator() {
        return precedence <= AND.precedence;
    }

    public boolean isComparison() {
        return precedence == EQUAL.precedence;
    }

    /** A comparison gives 1 or 0. */
    public double apply(double left, double right) {
        return switch (this) {
            case EQUAL -> left == right ? 1 : 0;
            case NOT_EQUAL -> left != right ? 1 : 0;
            case LESS -> left < right ? 1 : 0;
            case LESS_OR_EQUAL -> left <= right ? 1 : 0;
            case GREATER -> left > right ? 1 : 0;
            case GREATER_OR_EQUAL -> left >= right ? 1 : 0;
            case ADD -> left + right;
            case SUBTRACT -> left - right;
            case MULTIPLY -> left * right;
            case DIVIDE -> left / right;
            case MODULO -> left % right;
            case ATAN2 -> Math.atan2(left, right);
            // Java gives NaN where IEEE 754, and so Prometheus, gives 1.
            case POWER -> left == 1 || (left == -1 && Double.isInfinite(right)) ? 1 : Math.pow(left, right);
            case OR, AND, UNLESS -> throw new IllegalStateException(symbol + " works on sets");
        };
    }
}
