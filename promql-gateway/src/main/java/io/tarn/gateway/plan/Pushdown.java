package io.tarn.gateway.plan;

import io.tarn.gateway.syntax.Aggregator;
import io.tarn.gateway.syntax.Builtin;
import io.tarn.gateway.syntax.Grouping;
import java.util.List;
import java.util.Optional;

/** The rules that move work into the storage. Each gives nothing where it does not apply, and the gateway does the work. */
final class Pushdown {
    private Pushdown() {}

    /** A function of a stored range, if a summary of each window is enough for it. */
    static Optional<Plan> windowFunction(Builtin function, List<Plan> arguments) {
        if (arguments.size() != 1 || !(arguments.get(0) instanceof Plan.RawRange range)) {
            return Optional.empty();
        }
        return WindowFunction.of(function)
                .map(window -> new Plan.Read(
                        new Scan(range.matchers(), range.ends(), range.width(), window, Optional.empty()),
                        range.pinned()));
    }

    /** Only directly on a selector does {@code timestamp} give the sample's time and not the step's. */
    static Optional<Plan> timestamp(Builtin function, List<Plan> arguments) {
        return function == Builtin.TIMESTAMP
                ? unreduced(arguments.get(0))
                        .filter(read -> read.scan().function() == WindowFunction.INSTANT)
                        .map(read -> new Plan.Read(
                                read.scan().with(WindowFunction.TIMESTAMP, Optional.empty()), read.pinned()))
                : Optional.empty();
    }

    static Optional<Plan> aggregation(Aggregator operator, Grouping grouping, List<Plan> arguments) {
        if (operator == Aggregator.SUM
                && arguments.get(0) instanceof Plan.LogRead read
                && read.range().function().adds()
                && read.range().grouping().isEmpty()) {
            return Optional.of(new Plan.LogRead(read.range().groupedBy(grouping), read.ends()));
        }
        Optional<Reduction> reduction = Reduction.of(operator, grouping);
        return reduction
                .flatMap(found -> unreduced(arguments.get(0)))
                .map(read -> new Plan.Read(read.scan().with(read.scan().function(), reduction), read.pinned()));
    }

    /** Whether a difference in the last digit between one sample and the next changes the function's result greatly. */
    static boolean comparesNeighbors(Builtin function) {
        return switch (function) {
            case RATE, INCREASE, IRATE, RESETS, CHANGES, TS_OF_MIN_OVER_TIME, TS_OF_MAX_OVER_TIME -> true;
            default -> false;
        };
    }

    /** Whether the storage may give results that differ in the last digit for the same values. */
    static boolean addsInAnyOrder(Plan pushed) {
        return pushed instanceof Plan.Read read
                && (read.scan().function().addsSamples()
                        || read.scan()
                                .reduction()
                                .filter(found -> found.operator() == Reduction.Operator.SUM
                                        || found.operator() == Reduction.Operator.AVG)
                                .isPresent());
    }

    private static Optional<Plan.Read> unreduced(Plan plan) {
        return plan instanceof Plan.Read read && read.scan().reduction().isEmpty()
                ? Optional.of(read)
                : Optional.empty();
    }
}
