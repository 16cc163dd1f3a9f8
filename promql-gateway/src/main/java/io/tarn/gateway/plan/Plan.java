package io.tarn.gateway.plan;

import io.tarn.gateway.syntax.Aggregator;
import io.tarn.gateway.syntax.BinaryOperator;
import io.tarn.gateway.syntax.Builtin;
import io.tarn.gateway.syntax.Expression;
import io.tarn.gateway.syntax.Grouping;
import io.tarn.gateway.syntax.LabelMatcher;
import io.tarn.gateway.syntax.Matching;
import io.tarn.wire.Labels;
import java.util.List;

/** A step of evaluation. Each node yields values on the grid of its parent, unless that is a subquery. */
public sealed interface Plan {
    /** A number, the same at every step. */
    record Constant(double value) implements Plan {}

    /** A string argument or result. */
    record Text(String value) implements Plan {}

    /**
     * Work that the storage does.
     *
     * @param pinned whether {@code @} fixes the one window that every step shares
     */
    record Read(Scan scan, boolean pinned) implements Plan {}

    /** A function of the log lines in the windows that end at these times. */
    record LogRead(Expression.LogRange range, Grid ends) implements Plan {}

    /** The windows {@code (end - width, end]} of a range vector, which a function above it goes through. */
    sealed interface Range extends Plan {
        Grid ends();

        long width();

        boolean pinned();
    }

    /** Samples brought from the storage. */
    record RawRange(List<LabelMatcher> matchers, Grid ends, long width, boolean pinned) implements Range {
        public Selection selection() {
            return new Selection(matchers, ends, width);
        }
    }

    /** Samples made by evaluating {@code inner} at {@code steps}. */
    record SubqueryRange(Plan inner, Grid steps, Grid ends, long width, boolean pinned) implements Range {}

    /** A function that the gateway applies. */
    record Call(Builtin function, boolean scalar, List<Plan> arguments) implements Plan {}

    /** A series with these labels at each step where the input has none. */
    record Absent(Labels labels, Plan input) implements Plan {}

    /** An aggregation that the gateway applies. Its last argument is the vector. */
    record Aggregate(Aggregator operator, Grouping grouping, List<Plan> arguments) implements Plan {}

    /** A binary operation. */
    record Binary(BinaryOperator operator, Matching matching, boolean scalar, Plan left, Plan right) implements Plan {}

    default boolean isScalar() {
        return this instanceof Constant
                || (this instanceof Call call && call.scalar)
                || (this instanceof Binary binary && binary.scalar);
    }
}
