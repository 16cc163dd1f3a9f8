package io.tarn.gateway.syntax;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/** A node of a query that has passed its type checks. Durations and times are resolved to milliseconds. */
public sealed interface Expression {
    ValueType type();

    /** Where a selector or subquery looks: from its {@code @} time or else from each step, less the offset. */
    record Shift(OptionalLong at, long offset) {
        static final Shift NONE = new Shift(OptionalLong.empty(), 0);
    }

    /** A number, or a duration in seconds. */
    record NumberLiteral(double value) implements Expression {
        @Override
        public ValueType type() {
            return ValueType.SCALAR;
        }
    }

    /** A string, with its escapes undone. */
    record StringLiteral(String value) implements Expression {
        @Override
        public ValueType type() {
            return ValueType.STRING;
        }
    }

    /** An instant selector. The metric's name is among the matchers. */
    record Selector(List<LabelMatcher> matchers, Shift shift) implements Expression {
        @Override
        public ValueType type() {
            return ValueType.VECTOR;
        }
    }

    /** {@code selector[range]}. */
    record RangeSelector(List<LabelMatcher> matchers, long range, Shift shift) implements Expression {
        @Override
        public ValueType type() {
            return ValueType.MATRIX;
        }
    }

    /** {@code inner[range:step]}. */
    record Subquery(Expression inner, long range, OptionalLong step, Shift shift) implements Expression {
        @Override
        public ValueType type() {
            return ValueType.MATRIX;
        }
    }

    /**
     * A function of the lines in a range.
     *
     * @param quantile only for {@code quantile_over_time}
     */
    record LogRange(
            LogFunction function, double quantile, LogQuery query, Optional<Grouping> grouping, long range, long offset)
            implements Expression {
        @Override
        public ValueType type() {
            return ValueType.VECTOR;
        }

        public LogRange groupedBy(Grouping newGrouping) {
            return new LogRange(function, quantile, query, Optional.of(newGrouping), range, offset);
        }
    }

    /** A whole LogQL query for lines. */
    record Lines(LogQuery query) implements Expression {
        @Override
        public ValueType type() {
            return ValueType.MATRIX;
        }
    }

    /** A function call. */
    record Call(Builtin function, List<Expression> arguments) implements Expression {
        @Override
        public ValueType type() {
            return function.resultType();
        }
    }

    /** An aggregation. Its last argument is the vector. */
    record Aggregation(Aggregator operator, Grouping grouping, List<Expression> arguments) implements Expression {
        @Override
        public ValueType type() {
            return ValueType.VECTOR;
        }
    }

    /** A binary operation. A minus sign in front of an expression is a multiplication by -1. */
    record Binary(ValueType type, BinaryOperator operator, Matching matching, Expression left, Expression right)
            implements Expression {}

    /** The nodes directly below. */
    default List<Expression> children() {
        if (this instanceof Subquery subquery) {
            return List.of(subquery.inner);
        }
        if (this instanceof Call call) {
            return call.arguments;
        }
        if (this instanceof Aggregation aggregation) {
            return aggregation.arguments;
        }
        return this instanceof Binary binary ? List.of(binary.left, binary.right) : List.of();
    }

    /** The matchers of every selector in the expression. */
    default List<List<LabelMatcher>> selectors() {
        if (this instanceof Selector selector) {
            return List.of(selector.matchers);
        }
        if (this instanceof RangeSelector selector) {
            return List.of(selector.matchers);
        }
        List<List<LabelMatcher>> all = new ArrayList<>();
        for (Expression child : children()) {
            all.addAll(child.selectors());
        }
        return all;
    }
}
