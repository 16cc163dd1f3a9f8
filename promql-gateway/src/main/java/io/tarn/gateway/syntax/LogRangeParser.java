package io.tarn.gateway.syntax;

import java.util.Optional;

/** Reads a function of a range of lines, such as {@code rate({app="api"} |= "timeout" [5m])}. */
final class LogRangeParser {
    private final TokenCursor tokens;
    private final PipelineParser pipelines;
    private final DurationParser durations;
    private final SelectorParser selectors;

    LogRangeParser(TokenCursor tokens, SelectorParser selectors, QueryTimes times) {
        this.tokens = tokens;
        this.pipelines = new PipelineParser(tokens, selectors);
        this.durations = new DurationParser(tokens, times);
        this.selectors = selectors;
    }

    /** Whether the whole query asks for lines, rather than numbers. */
    boolean isAtLogQuery() {
        int ahead = 0;
        while (tokens.peek(ahead).is("(")) {
            ahead++;
        }
        return tokens.peek(ahead).is("{");
    }

    LogQuery logQuery() {
        Token first = tokens.peek();
        LogQuery query = parenthesized();
        if (unwraps(query)) {
            throw tokens.error(first, "unwrap belongs inside a function such as sum_over_time");
        }
        return query;
    }

    private LogQuery parenthesized() {
        if (!tokens.accept("(")) {
            return pipelines.query();
        }
        LogQuery inner = tokens.nested(this::parenthesized);
        tokens.expect(")");
        return pipelines.withStages(inner);
    }

    private static boolean unwraps(LogQuery query) {
        return query.stages().stream().anyMatch(Stage.Unwrap.class::isInstance);
    }

    Expression.LogRange call(LogFunction function) {
        Token name = tokens.next();
        tokens.expect("(");
        double quantile = 0;
        if (function == LogFunction.QUANTILE_OVER_TIME) {
            if (tokens.peek().kind() != Token.Kind.NUMBER) {
                throw tokens.unexpected("a quantile, such as 0.99");
            }
            quantile = tokens.number();
            tokens.expect(",");
        }
        LogQuery selected = parenthesized();
        tokens.expect("[");
        long range = durations.positive();
        tokens.expect("]");
        long offset = tokens.accept("offset") ? durations.offset() : 0;
        LogQuery query = pipelines.withStages(selected);
        tokens.expect(")");
        Optional<Grouping> by = selectors.grouping();
        if (unwraps(query) ? !function.takesUnwrap() : function.needsUnwrap()) {
            throw tokens.error(
                    name, name.text() + (unwraps(query) ? " takes no unwrap" : " needs | unwrap and a label"));
        }
        if (by.isPresent() && function.adds()) {
            throw tokens.error(name, name.text() + " takes no grouping; put sum by (...) around it");
        }
        return new Expression.LogRange(function, quantile, query, by, range, offset);
    }
}
