package io.tarn.gateway.eval;

import io.tarn.gateway.plan.Reduction;
import io.tarn.gateway.syntax.Aggregator;
import io.tarn.gateway.syntax.Grouping;
import io.tarn.wire.FloatText;
import io.tarn.wire.Labels;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.IntToDoubleFunction;

/** The aggregations that make new series. {@link Selections} has those that pick from their input. */
final class Aggregations {
    private interface GroupFunction {
        double apply(double[] values, int count, int step);
    }

    private final Grouping grouping;
    private final QueryContext context;

    Aggregations(Grouping grouping, QueryContext context) {
        this.grouping = grouping;
        this.context = context;
    }

    /** For the aggregators without a parameter. */
    List<StepSeries> apply(Aggregator operator, List<StepSeries> input) {
        return switch (operator) {
            case GROUP -> perGroup(input, (values, count, step) -> 1);
            case STDVAR -> perGroup(input, (values, count, step) -> Statistics.variance(values, count));
            case STDDEV -> perGroup(input, (values, count, step) -> Math.sqrt(Statistics.variance(values, count)));
            default -> {
                Reducer reducer = new Reducer(Reduction.of(operator, grouping).orElseThrow(), context);
                input.forEach(reducer::add);
                yield reducer.result();
            }
        };
    }

    List<StepSeries> quantile(double[] quantiles, List<StepSeries> input) {
        Statistics.warnOfInvalidQuantiles(quantiles, context);
        return perGroup(input, (values, count, step) -> Statistics.quantile(quantiles[step], values, count));
    }

    List<StepSeries> countValues(String label, List<StepSeries> input) {
        LabelFunctions.checkName(label);
        List<String> kept = new ArrayList<>(grouping.labels());
        if (!grouping.without()) {
            kept.add(label);
        }
        Reducer counter =
                new Reducer(new Reduction(Reduction.Operator.COUNT, new Grouping(grouping.without(), kept)), context);
        for (StepSeries series : input) {
            splitBy(series, series::value, value -> series.labels().with(label, FloatText.plain(value)), context)
                    .forEach(counter::add);
        }
        return counter.result();
    }

    /** Deals a series' points out by a number that may differ from step to step. */
    static List<StepSeries> splitBy(
            StepSeries series, IntToDoubleFunction keyOfStep, DoubleFunction<Labels> labelsOf, QueryContext context) {
        Map<Double, List<Integer>> stepsByKey = new LinkedHashMap<>();
        SeriesSets.presence(List.of(series)).stream().forEach(step -> stepsByKey
                .computeIfAbsent(keyOfStep.applyAsDouble(step), key -> new ArrayList<>())
                .add(step));
        List<StepSeries> parts = new ArrayList<>();
        StepSeries.Builder builder = new StepSeries.Builder();
        long points = 0;
        for (Map.Entry<Double, List<Integer>> part : stepsByKey.entrySet()) {
            part.getValue().forEach(step -> builder.set(step, series.value(step)));
            StepSeries built = builder.build(labelsOf.apply(part.getKey()), series.dropsName());
            points += built.span();
            context.checkRoomFor(points);
            parts.add(built);
        }
        return parts;
    }

    private List<StepSeries> perGroup(List<StepSeries> input, GroupFunction function) {
        List<StepSeries> output = new ArrayList<>();
        StepSeries.Builder builder = new StepSeries.Builder();
        SeriesSets.group(input, grouping::of).forEach((labels, members) -> {
            double[] values = new double[members.size()];
            SeriesSets.presence(members).stream().forEach(step -> {
                context.check();
                int count = 0;
                for (StepSeries series : members) {
                    if (series.has(step)) {
                        values[count++] = series.value(step);
                    }
                }
                builder.set(step, function.apply(values, count, step));
            });
            output.add(builder.build(labels, SeriesSets.anyDropsName(members)));
        });
        return output;
    }
}
