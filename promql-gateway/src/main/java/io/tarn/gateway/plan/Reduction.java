package io.tarn.gateway.plan;

import io.tarn.gateway.syntax.Aggregator;
import io.tarn.gateway.syntax.Grouping;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** An aggregation across series that the storage performs. */
public record Reduction(Operator operator, Grouping grouping) {
    /** The aggregations that SQL can do. */
    public enum Operator {
        SUM,
        AVG,
        MIN,
        MAX,
        COUNT
    }

    /** Empty if the aggregator is not one of them. */
    public static Optional<Reduction> of(Aggregator aggregator, Grouping grouping) {
        return Stream.of(Operator.values())
                .filter(operator -> operator.name().equals(aggregator.name()))
                .map(operator -> new Reduction(operator, grouping))
                .findFirst();
    }

    @Override
    public String toString() {
        return operator.name().toLowerCase(Locale.ROOT) + " " + grouping;
    }
}
