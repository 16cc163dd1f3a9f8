package io.tarn.gateway.eval;

import io.tarn.gateway.plan.Grid;
import io.tarn.gateway.plan.Plan;
import io.tarn.gateway.plan.Reduction;
import io.tarn.gateway.plan.WindowFunction;
import io.tarn.gateway.syntax.Builtin;
import io.tarn.iceberg.rows.Family;
import io.tarn.iceberg.samples.Samples;
import io.tarn.wire.InvalidBatchException;
import io.tarn.wire.Labels;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.LongUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Applies functions to range vectors, one series at a time, so that only their results take memory. */
final class RangeEvaluator {
    private final Evaluator evaluator;
    private final Storage storage;
    private final QueryContext context;

    RangeEvaluator(Evaluator evaluator, Storage storage, QueryContext context) {
        this.evaluator = evaluator;
        this.storage = storage;
        this.context = context;
    }

    List<StepSeries> read(Plan.Read read, Grid grid) {
        ScanResult result = storage.scan(read.scan());
        WindowFunction function = read.scan().function();
        noteUnlikelyCounters(function, result.metricNames().stream());
        List<StepSeries> output = new ArrayList<>(result.series().size());
        result.series()
                .forEach(series ->
                        SeriesSets.addIfAny(output, series.withLabels(series.labels(), function.dropsName())));
        return inOrder(read.pinned() ? repeat(output, grid) : output);
    }

    List<StepSeries> call(Builtin function, Plan.Range range, List<double[]> parameters, Grid grid) {
        List<StepSeries> output = new ArrayList<>();
        apply(function, range, parameters, grid, series -> {
            output.add(series);
            context.charge(series.span());
            context.checkSeries(output.size());
        });
        return inOrder(range.pinned() && WindowFunction.of(function).isPresent() ? repeat(output, grid) : output);
    }

    /** As {@link #call} and then an aggregation, which takes in each series as it is read. The range is not pinned. */
    List<StepSeries> reduce(
            Builtin function, Plan.RawRange range, List<double[]> parameters, Grid grid, Reduction reduction) {
        Reducer reducer = new Reducer(reduction, context);
        apply(function, range, parameters, grid, reducer::add);
        return inOrder(reducer.result());
    }

    /** Hands over the series that are not empty, in any order. */
    private void apply(
            Builtin function, Plan.Range range, List<double[]> parameters, Grid grid, Consumer<StepSeries> each) {
        Optional<WindowFunction> sliding = WindowFunction.of(function);
        if (function == Builtin.QUANTILE_OVER_TIME) {
            Statistics.warnOfInvalidQuantiles(parameters.get(0), context);
        }
        LongUnaryOperator starts = sliding.isEmpty() && range instanceof Plan.RawRange raw
                ? storage.windowStarts(raw.selection())
                : end -> end - range.width();
        Supplier<RangeFunction> functions = () -> new RangeFunction(function, range, parameters, grid, starts, context);
        Set<String> metricNames = new HashSet<>();
        Consumer<StepSeries> ifAny = series -> {
            if (!series.isEmpty()) {
                metricNames.add(series.labels().get(Labels.METRIC_NAME));
                each.accept(series);
            }
        };
        if (range instanceof Plan.RawRange raw && range.pinned()) {
            // One window gives a point for each step, so each result must be counted before the next is made.
            RangeFunction own = functions.get();
            storage.select(raw.selection(), series -> ifAny.accept(own.ofStored(series)));
        } else if (range instanceof Plan.RawRange raw) {
            storage.map(raw.selection(), () -> functions.get()::ofStored, ifAny);
        } else if (range instanceof Plan.SubqueryRange subquery) {
            RangeFunction own = functions.get();
            for (StepSeries series : evaluator.vector(subquery.inner(), subquery.steps())) {
                ifAny.accept(own.apply(series.labels(), series.dropsName(), toSamples(series, subquery.steps())));
            }
        }
        sliding.ifPresent(found -> noteUnlikelyCounters(found, metricNames.stream()));
    }

    /** A range vector as the result of an instant query. */
    List<RawSeries> matrix(Plan.Range range) {
        if (range instanceof Plan.SubqueryRange subquery) {
            return inOrder(SeriesSets.dropNames(evaluator.vector(subquery.inner(), subquery.steps()), context)).stream()
                    .map(series -> new RawSeries(series.labels(), toSamples(series, subquery.steps())))
                    .toList();
        }
        List<RawSeries> output = new ArrayList<>();
        storage.select(((Plan.RawRange) range).selection(), found -> {
            Samples samples =
                    found.samples().withoutStaleMarkers().after(range.ends().start() - range.width());
            if (samples.size() > 0) {
                output.add(new RawSeries(found.labels(), samples));
                context.charge(samples.size());
                context.checkSeries(output.size());
            }
        });
        output.sort(Comparator.comparing(RawSeries::labels));
        return output;
    }

    private static Samples toSamples(StepSeries series, Grid grid) {
        Samples.Builder samples = new Samples.Builder();
        for (int step = series.from(); step < series.to(); step++) {
            if (series.has(step)) {
                samples.add(grid.time(step), series.value(step));
            }
        }
        return samples.build();
    }

    /** The storage gives series in any order; {@code limitk} and ties in {@code topk} need a fixed one. */
    private static List<StepSeries> inOrder(List<StepSeries> series) {
        return series.stream().sorted(Comparator.comparing(StepSeries::labels)).toList();
    }

    private List<StepSeries> repeat(List<StepSeries> singleSteps, Grid grid) {
        context.checkRoomFor((long) singleSteps.size() * grid.count());
        double[] values = new double[grid.count()];
        List<StepSeries> output = new ArrayList<>();
        for (StepSeries series : singleSteps) {
            Arrays.fill(values, series.value(0));
            output.add(SeriesSets.ofScalar(values).withLabels(series.labels(), series.dropsName()));
        }
        return output;
    }

    private void noteUnlikelyCounters(WindowFunction function, Stream<String> metricNames) {
        if (function != WindowFunction.RATE && function != WindowFunction.INCREASE) {
            return;
        }
        metricNames
                .filter(name -> !name.isEmpty() && !Family.isNamedLikeCounter(name))
                .distinct()
                .sorted()
                .forEach(name -> context.inform(
                        "PromQL info: metric might not be a counter, name does not end in _total/_sum/_count/_bucket: "
                                + InvalidBatchException.quote(name)));
    }
}
