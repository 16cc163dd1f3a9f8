package io.tarn.gateway.syntax;

import java.util.Optional;

/** Works out duration expressions, such as {@code max_of(5m, step() * 4)}, as it reads them. */
final class DurationParser {
    /** What 64 bits of nanoseconds hold, as in Prometheus. */
    private static final double MAX_SECONDS = 9.223372036e9;

    private final TokenCursor tokens;
    private final QueryTimes times;

    DurationParser(TokenCursor tokens, QueryTimes times) {
        this.tokens = tokens;
        this.times = times;
    }

    /** A range or a step, in milliseconds. */
    long positive() {
        Token first = tokens.peek();
        long millis = toMillis(expression(0), first);
        if (millis <= 0) {
            throw tokens.error(first, "duration must be greater than 0");
        }
        return millis;
    }

    /** Unless it begins with a parenthesis, an offset is one term: in {@code x offset 1m * 2} it is x that doubles. */
    long offset() {
        Token first = tokens.peek();
        if (first.is("(")) {
            return toMillis(expression(0), first);
        }
        double sign = first.is("-") ? -1 : 1;
        if (first.is("-") || first.is("+")) {
            tokens.next();
        }
        return toMillis(sign * term(), first);
    }

    private long toMillis(double seconds, Token first) {
        if (!(Math.abs(seconds) <= MAX_SECONDS)) {
            throw tokens.error(first, "duration out of range");
        }
        return Math.round(seconds * 1e6) / 1000;
    }

    private double expression(int leastPrecedence) {
        return tokens.nested(() -> {
            double value = signedTerm();
            for (var next = arithmetic();
                    next.isPresent() && next.get().precedence() >= leastPrecedence;
                    next = arithmetic()) {
                BinaryOperator operator = next.get();
                Token symbol = tokens.next();
                double right = expression(operator.rightPrecedence());
                if (right == 0 && (operator == BinaryOperator.DIVIDE || operator == BinaryOperator.MODULO)) {
                    throw tokens.error(symbol, "division by zero in a duration");
                }
                value = operator.apply(value, right);
            }
            return value;
        });
    }

    private Optional<BinaryOperator> arithmetic() {
        return BinaryOperator.of(tokens.peek())
                .filter(operator ->
                        !operator.isSetOperator() && !operator.isComparison() && operator != BinaryOperator.ATAN2);
    }

    private double signedTerm() {
        if (tokens.peek().is("-") || tokens.peek().is("+")) {
            return (tokens.next().is("-") ? -1 : 1) * expression(BinaryOperator.POWER.precedence());
        }
        return term();
    }

    private double term() {
        Token first = tokens.peek();
        if (first.kind() == Token.Kind.NUMBER) {
            return tokens.number();
        }
        double value;
        if (tokens.accept("(")) {
            value = expression(0);
        } else if (tokens.accept("step") || tokens.accept("range")) {
            tokens.expect("(");
            value = (first.is("step") ? times.step() : times.end() - times.start()) / 1000.0;
        } else if (tokens.accept("min_of") || tokens.accept("max_of")) {
            tokens.expect("(");
            double one = expression(0);
            tokens.expect(",");
            double other = expression(0);
            value = first.is("min_of") ? Math.min(one, other) : Math.max(one, other);
        } else {
            throw tokens.unexpected("a duration");
        }
        tokens.expect(")");
        return value;
    }
}
