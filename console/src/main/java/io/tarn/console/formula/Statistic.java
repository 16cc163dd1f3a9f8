package io.tarn.console.formula;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** Makes one number of many. */
public enum Statistic {
    SUM,
    MEAN,
    MIN,
    MAX,
    MEDIAN,
    P80,
    P95,
    P99;

    public static Optional<Statistic> named(String name) {
        return Stream.of(values()).filter(found -> found.label().equals(name)).findFirst();
    }

    public static List<String> labels() {
        return Stream.of(values()).map(Statistic::label).toList();
    }

    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** Which quantile it is, if any. */
    public OptionalDouble rank() {
        return switch (this) {
            case SUM, MEAN -> OptionalDouble.empty();
            case MIN -> OptionalDouble.of(0);
            case MEDIAN -> OptionalDouble.of(0.5);
            case P80 -> OptionalDouble.of(0.8);
            case P95 -> OptionalDouble.of(0.95);
            case P99 -> OptionalDouble.of(0.99);
            case MAX -> OptionalDouble.of(1);
        };
    }

    /** NaN if there are no values, which it may reorder. A quantile lies between its neighbours, as in PromQL. */
    double of(double[] values) {
        if (values.length == 0) {
            return Double.NaN;
        }
        if (rank().isEmpty()) {
            return DoubleStream.of(values).sum() / (this == MEAN ? values.length : 1);
        }
        Arrays.sort(values);
        double place = rank().getAsDouble() * (values.length - 1);
        double below = values[(int) place];
        return below + (values[(int) Math.ceil(place)] - below) * (place - Math.floor(place));
    }
}
