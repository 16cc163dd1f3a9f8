package io.tarn.gateway.syntax;

import java.util.OptionalLong;

/** Reads what may follow an operand: a range, a subquery, {@code offset} and {@code @}. */
final class ModifierParser {
    private final TokenCursor tokens;
    private final QueryTimes times;
    private final DurationParser durations;

    ModifierParser(TokenCursor tokens, QueryTimes times) {
        this.tokens = tokens;
        this.times = times;
        this.durations = new DurationParser(tokens, times);
    }

    /** A selector in parentheses takes a subquery, and nothing else. */
    Expression parse(Expression operand, boolean parenthesized) {
        Expression result = operand;
        boolean bare = !parenthesized;
        if (bare
                && operand instanceof Expression.Selector selector
                && !tokens.peek().is("[")) {
            Token before = tokens.peek();
            result = new Expression.Selector(selector.matchers(), shift());
            bare = before.equals(tokens.peek());
        }
        while (tokens.peek().is("[")) {
            result = brackets(result, bare);
        }
        Token next = tokens.peek();
        if (next.is("offset") || next.is("@")) {
            throw tokens.error(next, next.text() + " must follow a selector or a subquery");
        }
        return result;
    }

    private Expression brackets(Expression operand, boolean bare) {
        Token open = tokens.next();
        long range = durations.positive();
        if (tokens.accept(":")) {
            OptionalLong step = tokens.peek().is("]") ? OptionalLong.empty() : OptionalLong.of(durations.positive());
            tokens.expect("]");
            if (operand.type() != ValueType.VECTOR) {
                throw tokens.error(
                        open,
                        "a subquery needs an instant vector, not a "
                                + operand.type().description());
            }
            return new Expression.Subquery(operand, range, step, shift());
        }
        tokens.expect("]");
        if (!bare || !(operand instanceof Expression.Selector selector)) {
            throw tokens.error(open, "a range must directly follow a selector; for a subquery, write [range:]");
        }
        return new Expression.RangeSelector(selector.matchers(), range, shift());
    }

    private Expression.Shift shift() {
        OptionalLong at = OptionalLong.empty();
        OptionalLong offset = OptionalLong.empty();
        while (true) {
            Token keyword = tokens.peek();
            if (keyword.is("anchored") || keyword.is("smoothed")) {
                throw tokens.error(keyword, keyword.text() + " ranges are not supported");
            }
            if ((keyword.is("offset") && offset.isPresent()) || (keyword.is("@") && at.isPresent())) {
                throw tokens.error(keyword, keyword.text() + " may not be set twice");
            }
            if (tokens.accept("offset")) {
                offset = OptionalLong.of(durations.offset());
            } else if (tokens.accept("@")) {
                at = OptionalLong.of(time());
            } else {
                return new Expression.Shift(at, offset.orElse(0));
            }
        }
    }

    private long time() {
        Token first = tokens.peek();
        if (tokens.accept("start") || tokens.accept("end")) {
            tokens.expect("(");
            tokens.expect(")");
            return first.is("start") ? times.start() : times.end();
        }
        if (first.is("-") || first.is("+")) {
            tokens.next();
        }
        if (tokens.peek().kind() != Token.Kind.NUMBER) {
            throw tokens.unexpected("a time, start() or end()");
        }
        long millis = Math.round(tokens.number() * 1000);
        if (millis > QueryTimes.MAX_MILLIS) {
            throw tokens.error(first, "the time after @ is out of range");
        }
        return first.is("-") ? -millis : millis;
    }
}
