package io.tarn.gateway.eval;

import io.tarn.gateway.plan.Grid;
import io.tarn.gateway.plan.Plan;
import io.tarn.gateway.plan.WindowFunction;
import io.tarn.gateway.syntax.Builtin;
import io.tarn.iceberg.rows.Family;
import io.tarn.iceberg.samples.Samples;
import io.tarn.wire.InvalidBatchException;
import io.tarn.wire.Labels;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.LongUnaryOperator;
import java.util.stream.Stream;

/** Applies functions to range vectors, one series at a time, so that only their results take memory. */
final class RangeEvaluator {
    /** Takes one series of a range vector, without stale markers. */
    private interface SeriesConsumer {
        void accept(Labels labels, boolean dropsName, Samples samples);
    }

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
        Optional<WindowFunction> sliding = WindowFunction.of(function);
        SampleFunctions others = new SampleFunctions(function, parameters, grid, context);
        boolean dropsName = sliding.map(WindowFunction::dropsName).orElse(true);
        List<StepSeries> output = new ArrayList<>();
        StepSeries.Builder builder = new StepSeries.Builder();
        LongUnaryOperator starts = sliding.isEmpty() && range instanceof Plan.RawRange raw
                ? storage.windowStarts(raw.selection())
                : end -> end - range.width();
        forEachSeries(range, (labels, inputDropsName, samples) -> {
            Windows windows = new Windows(samples, range.ends(), range.width(), starts, context);
            if (sliding.isPresent()) {
                SlidingFunctions.apply(sliding.get(), windows, builder);
            } else if (!range.pinned()) {
                while (windows.next()) {
                    others.apply(windows, windows.step(), builder);
                }
            } else if (windows.next()) {
                // The window is fixed, but the parameters and the time of evaluation are not.
                for (int step = 0; step < grid.count(); step++) {
                    context.check();
                    others.apply(windows, step, builder);
                }
            }
            StepSeries series = builder.build(labels, dropsName || inputDropsName);
            SeriesSets.addIfAny(output, series);
            context.charge(series.span());
            context.checkSeries(output.size());
        });

        sliding.ifPresent(found -> noteUnlikelyCounters(
                found, output.stream().map(series -> series.labels().get(Labels.METRIC_NAME))));
        return inOrder(range.pinned() && sliding.isPresent() ? repeat(output, grid) : output);
    }

    /** A range vector as the result of an instant query. */
    List<RawSeries> matrix(Plan.Range range) {
        if (range instanceof Plan.SubqueryRange subquery) {
            return inOrder(SeriesSets.dropNames(evaluator.vector(subquery.inner(), subquery.steps()), context)).stream()
                    .map(series -> new RawSeries(series.labels(), toSamples(series, subquery.steps())))
                    .toList();
        }
        List<RawSeries> output = new ArrayList<>();
        forEachSeries(range, (labels, dropsName, found) -> {
            Samples samples = found.after(range.ends().start() - range.width());
            if (samples.size() > 0) {
                output.add(new RawSeries(labels, samples));
                context.charge(samples.size());
                context.checkSeries(output.size());
            }
        });
        output.sort(Comparator.comparing(RawSeries::labels));
        return output;
    }

    private void forEachSeries(Plan.Range range, SeriesConsumer each) {
        if (range instanceof Plan.RawRange raw) {
            storage.select(
                    raw.selection(),
                    series ->
                            each.accept(series.labels(), false, series.samples().withoutStaleMarkers()));
        } else if (range instanceof Plan.SubqueryRange subquery) {
            for (StepSeries series : evaluator.vector(subquery.inner(), subquery.steps())) {
                each.accept(series.labels(), series.dropsName(), toSamples(series, subquery.steps()));
            }
        }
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
