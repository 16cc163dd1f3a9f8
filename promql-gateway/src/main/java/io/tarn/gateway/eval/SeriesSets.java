package io.tarn.gateway.eval;

import io.tarn.wire.Labels;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/** What many operations do with a list of series. */
final class SeriesSets {
    private static final Set<String> DESCRIBING_LABELS = Set.of(Labels.METRIC_NAME, "__type__", "__unit__");

    /** The value of one series at one step. */
    interface PointFunction {
        double apply(double value, int step);
    }

    /** Whether one series keeps its value at one step. */
    interface PointFilter {
        boolean test(double value, int step);
    }

    private SeriesSets() {}

    /** New values, which the metric's name no longer describes. */
    static List<StepSeries> map(List<StepSeries> input, PointFunction function, QueryContext context) {
        List<StepSeries> output = new ArrayList<>(input.size());
        for (StepSeries series : input) {
            context.check();
            output.add(series.map(function));
        }
        return output;
    }

    static List<StepSeries> filter(
            List<StepSeries> input, Function<StepSeries, PointFilter> filterOf, QueryContext context) {
        List<StepSeries> output = new ArrayList<>();
        StepSeries.Builder builder = new StepSeries.Builder();
        for (StepSeries series : input) {
            context.check();
            PointFilter filter = filterOf.apply(series);
            for (int step = series.from(); step < series.to(); step++) {
                if (series.has(step) && filter.test(series.value(step), step)) {
                    builder.set(step, series.value(step));
                }
            }
            addIfAny(output, builder.build(series.labels(), series.dropsName()));
        }
        return output;
    }

    static void addIfAny(List<StepSeries> output, StepSeries series) {
        if (!series.isEmpty()) {
            output.add(series);
        }
    }

    /** In the order of each group's first series. */
    static Map<Labels, List<StepSeries>> group(List<StepSeries> input, UnaryOperator<Labels> groupOf) {
        Map<Labels, List<StepSeries>> groups = new LinkedHashMap<>();
        for (StepSeries series : input) {
            groups.computeIfAbsent(groupOf.apply(series.labels()), labels -> new ArrayList<>(1))
                    .add(series);
        }
        return groups;
    }

    /** The steps at which any of the series has a value. */
    static BitSet presence(List<StepSeries> input) {
        BitSet steps = new BitSet();
        for (StepSeries series : input) {
            for (int step = series.from(); step < series.to(); step++) {
                if (series.has(step)) {
                    steps.set(step);
                }
            }
        }
        return steps;
    }

    static boolean anyDropsName(List<StepSeries> input) {
        return input.stream().anyMatch(StepSeries::dropsName);
    }

    /** Joins series that have come to share their labels. That is an error only where two have a value at one step. */
    static List<StepSeries> mergeAlike(List<StepSeries> input, QueryContext context) {
        List<StepSeries> output = new ArrayList<>(input.size());
        StepSeries.Builder builder = new StepSeries.Builder();
        group(input, labels -> labels).forEach((labels, alike) -> {
            if (alike.size() == 1) {
                output.add(alike.get(0));
                return;
            }
            for (StepSeries series : alike) {
                for (int step = series.from(); step < series.to(); step++) {
                    if (series.has(step) && builder.has(step)) {
                        throw QueryException.execution(
                                "vector cannot contain metrics with the same labelset " + labels);
                    }
                }
                builder.setAll(series, 0);
            }
            // The steps between them now take memory too.
            context.charge(Math.max(0, builder.span() - points(alike)));
            output.add(builder.build(labels, anyDropsName(alike)));
        });
        return output;
    }

    static Labels withoutName(Labels labels) {
        return labels.filter(name -> !DESCRIBING_LABELS.contains(name));
    }

    /** The last step of evaluation. */
    static List<StepSeries> dropNames(List<StepSeries> input, QueryContext context) {
        if (!anyDropsName(input)) {
            return input;
        }
        return mergeAlike(
                input.stream()
                        .map(series ->
                                series.dropsName() ? series.withLabels(withoutName(series.labels()), false) : series)
                        .toList(),
                context);
    }

    /** Scalars are arrays with a value for every step. */
    static StepSeries ofScalar(double[] values) {
        StepSeries.Builder builder = new StepSeries.Builder();
        for (int step = 0; step < values.length; step++) {
            builder.set(step, values[step]);
        }
        return builder.build(Labels.EMPTY);
    }

    static long points(List<StepSeries> input) {
        long points = 0;
        for (StepSeries series : input) {
            points += series.span();
        }
        return points;
    }
}
