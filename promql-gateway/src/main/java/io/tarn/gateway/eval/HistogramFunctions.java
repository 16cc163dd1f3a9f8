package io.tarn.gateway.eval;

import io.tarn.gateway.syntax.Numbers;
import io.tarn.wire.FloatText;
import io.tarn.wire.InvalidBatchException;
import io.tarn.wire.Labels;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/** The functions of classic histograms, whose buckets are the series that differ only in {@code le}. */
final class HistogramFunctions {
    private static final String BOUND_LABEL = "le";

    private record Bucket(double bound, StepSeries series) {}

    private interface BucketFunction {
        double apply(Buckets buckets, Labels histogram, int step);
    }

    private final QueryContext context;
    private final Map<Labels, List<StepSeries>> histograms;

    HistogramFunctions(List<StepSeries> input, QueryContext context) {
        this.context = context;
        this.histograms = SeriesSets.group(input, labels -> labels.without(BOUND_LABEL));
    }

    List<StepSeries> quantile(double[] quantiles) {
        Statistics.warnOfInvalidQuantiles(quantiles, context);
        return apply((buckets, histogram, step) -> {
            if (Statistics.isValidQuantile(quantiles[step]) && buckets.makeMonotonic()) {
                context.inform("PromQL info: input to histogram_quantile needed to be fixed for monotonicity"
                        + forMetric(histogram));
            }
            return buckets.quantile(quantiles[step]);
        });
    }

    /** One series for each quantile, told apart by a label. */
    List<StepSeries> quantiles(String label, List<double[]> quantiles) {
        LabelFunctions.checkName(label);
        for (List<StepSeries> buckets : histograms.values()) {
            if (!buckets.get(0).labels().get(label).isEmpty()) {
                throw QueryException.execution(
                        "in histogram_quantiles: the histograms already have the label " + label);
            }
        }
        List<StepSeries> output = new ArrayList<>();
        for (double[] quantile : quantiles) {
            for (StepSeries series : quantile(quantile)) {
                output.addAll(Aggregations.splitBy(
                        series,
                        step -> quantile[step],
                        value -> series.labels().with(label, FloatText.bound(value)),
                        context));
            }
        }
        return SeriesSets.mergeAlike(output, context);
    }

    List<StepSeries> fraction(double[] lower, double[] upper) {
        return apply((buckets, histogram, step) -> buckets.fraction(lower[step], upper[step]));
    }

    private List<StepSeries> apply(BucketFunction function) {
        List<StepSeries> output = new ArrayList<>();
        StepSeries.Builder builder = new StepSeries.Builder();
        histograms.forEach((histogram, members) -> {
            context.check();
            List<Bucket> ordered = withBounds(members);
            Buckets buckets = new Buckets(ordered.size());
            SeriesSets.presence(members).stream().forEach(step -> {
                buckets.clear();
                for (Bucket bucket : ordered) {
                    if (bucket.series.has(step)) {
                        buckets.add(bucket.bound, bucket.series.value(step));
                    }
                }
                if (!buckets.isEmpty()) {
                    builder.set(step, function.apply(buckets, histogram, step));
                }
            });
            SeriesSets.addIfAny(output, builder.build(histogram, true));
        });
        return output;
    }

    private List<Bucket> withBounds(List<StepSeries> members) {
        List<Bucket> buckets = new ArrayList<>();
        for (StepSeries series : members) {
            String text = series.labels().get(BOUND_LABEL);
            Numbers.parse(text)
                    .ifPresentOrElse(
                            bound -> buckets.add(new Bucket(bound, series)),
                            () -> context.warn(
                                    "PromQL warning: bucket label \"le\" is missing or has a malformed value of "
                                            + InvalidBatchException.quote(text) + forMetric(series.labels())));
        }
        buckets.sort(Comparator.comparingDouble(Bucket::bound));
        return buckets;
    }

    private static String forMetric(Labels labels) {
        String name = labels.get(Labels.METRIC_NAME);
        return name.isEmpty() ? "" : " for metric name " + InvalidBatchException.quote(name);
    }
}
