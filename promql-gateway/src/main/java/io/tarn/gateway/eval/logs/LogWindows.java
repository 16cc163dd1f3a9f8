package io.tarn.gateway.eval.logs;

import io.tarn.gateway.eval.QueryContext;
import io.tarn.gateway.eval.QueryException;
import io.tarn.gateway.eval.Statistics;
import io.tarn.gateway.eval.StepSeries;
import io.tarn.gateway.plan.Grid;
import io.tarn.gateway.syntax.Expression;
import io.tarn.gateway.syntax.Stage;
import io.tarn.iceberg.samples.CompensatedSum;
import io.tarn.wire.InvalidBatchException;
import io.tarn.wire.Labels;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** Collects lines in any order, and applies a range function to each series' windows. */
final class LogWindows {
    /** What an entry of either kind takes, in samples of the query's budget. */
    private static final int COST_OF_ENTRY = 4;

    /** The steps whose windows hold a time, both included. */
    private record Steps(int first, int last) {}

    private record Point(long nanos, double value) {}

    private final Expression.LogRange range;
    private final Grid ends;
    private final QueryContext context;
    private final Optional<String> unwrapped;

    /** For the functions that add. */
    private final Map<Labels, Map<Steps, CompensatedSum>> sums = new TreeMap<>();

    /** For the others. */
    private final Map<Labels, List<Point>> points = new TreeMap<>();

    LogWindows(Expression.LogRange range, Grid ends, QueryContext context) {
        this.range = range;
        this.ends = ends;
        this.context = context;
        this.unwrapped = range.query().stages().stream()
                .flatMap(stage -> stage instanceof Stage.Unwrap unwrap ? Stream.of(unwrap.label()) : Stream.empty())
                .findFirst();
    }

    private Steps stepsOf(long nanos) {
        long sinceStart = Period.ceilingMillis(nanos) - ends.start();
        return new Steps((int) (Math.max(0, sinceStart + ends.step() - 1) / ends.step()), (int)
                Math.min(ends.count() - 1, (sinceStart + range.range() - 1) / ends.step()));
    }

    void add(Line line, long lines, long bytes) {
        Steps steps = stepsOf(line.event().timeNanos());
        if (steps.first > steps.last) {
            return;
        }
        if (line.hasFailed()) {
            throw QueryException.badData("pipeline error: " + line.get(Line.ERROR) + " (" + line.get(Line.ERROR_DETAILS)
                    + ") in the line " + InvalidBatchException.quote(line.text()) + " of " + Line.streamOf(line.event())
                    + "; to leave such lines out, end the pipeline with | __error__=\"\"");
        }
        Labels labels = seriesOf(line.labels());
        if (range.function().adds()) {
            sums.computeIfAbsent(labels, key -> admit(key, new HashMap<>()))
                    .computeIfAbsent(steps, key -> {
                        context.charge(COST_OF_ENTRY);
                        return new CompensatedSum();
                    })
                    .add(range.function().countsBytes() ? (double) bytes : (double) lines * line.value());
        } else {
            context.charge(COST_OF_ENTRY);
            points.computeIfAbsent(labels, key -> admit(key, new ArrayList<>()))
                    .add(new Point(line.event().timeNanos(), line.value()));
        }
    }

    private Labels seriesOf(Labels all) {
        boolean listsLabels =
                range.grouping().filter(grouping -> !grouping.without()).isPresent();
        Labels labels = listsLabels ? all : unwrapped.map(all::without).orElse(all);
        return range.grouping().map(grouping -> grouping.of(labels)).orElse(labels);
    }

    /** Labels that come from lines may be long. */
    private <T> T admit(Labels series, T holder) {
        context.checkSeries(sums.size() + points.size() + 1L);
        context.charge((long) COST_OF_ENTRY * series.size() + series.characters() / Double.BYTES);
        return holder;
    }

    List<StepSeries> result() {
        List<StepSeries> result = new ArrayList<>();
        StepSeries.Builder builder = new StepSeries.Builder();
        sums.forEach(
                (labels, slices) -> result.add(charged(addUp(slices, builder).build(labels))));
        points.forEach(
                (labels, samples) -> result.add(charged(slide(samples, builder).build(labels))));
        return result;
    }

    private StepSeries charged(StepSeries series) {
        context.charge(series.span());
        return series;
    }

    private StepSeries.Builder addUp(Map<Steps, CompensatedSum> slices, StepSeries.Builder builder) {
        int first = slices.keySet().stream().mapToInt(Steps::first).min().orElseThrow();
        double[] totals =
                new double[slices.keySet().stream().mapToInt(Steps::last).max().orElseThrow() - first + 1];
        BitSet present = new BitSet();
        slices.forEach((steps, sum) -> {
            context.check();
            present.set(steps.first, steps.last + 1);
            double value = sum.value();
            for (int step = steps.first; step <= steps.last; step++) {
                totals[step - first] += value;
            }
        });
        double divisor = range.function().isPerSecond() ? range.range() / 1000.0 : 1;
        present.stream().forEach(step -> builder.set(step, totals[step - first] / divisor));
        return builder;
    }

    private StepSeries.Builder slide(List<Point> samples, StepSeries.Builder builder) {
        samples.sort(Comparator.comparingLong(Point::nanos).thenComparingDouble(Point::value));
        double[] values = samples.stream().mapToDouble(Point::value).toArray();
        int from = 0;
        int to = 0;
        for (int step = stepsOf(samples.get(0).nanos).first; step < ends.count() && from < values.length; step++) {
            context.check();
            while (to < values.length && stepsOf(samples.get(to).nanos).first <= step) {
                to++;
            }
            while (from < to && stepsOf(samples.get(from).nanos).last < step) {
                from++;
            }
            if (from < to) {
                builder.set(step, apply(Arrays.copyOfRange(values, from, to)));
            }
        }
        return builder;
    }

    private double apply(double[] values) {
        return switch (range.function()) {
            case FIRST_OVER_TIME -> values[0];
            case LAST_OVER_TIME -> values[values.length - 1];
            case MIN_OVER_TIME ->
                DoubleStream.of(values)
                        .filter(value -> !Double.isNaN(value))
                        .min()
                        .orElse(Double.NaN);
            case MAX_OVER_TIME ->
                DoubleStream.of(values)
                        .filter(value -> !Double.isNaN(value))
                        .max()
                        .orElse(Double.NaN);
            case STDVAR_OVER_TIME -> Statistics.variance(values, values.length);
            case STDDEV_OVER_TIME -> Math.sqrt(Statistics.variance(values, values.length));
            case QUANTILE_OVER_TIME -> Statistics.quantile(range.quantile(), values, values.length);
            default -> DoubleStream.of(values).average().orElseThrow();
        };
    }
}
