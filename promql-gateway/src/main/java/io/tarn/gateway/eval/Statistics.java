package io.tarn.gateway.eval;

import io.tarn.iceberg.samples.CompensatedSum;
import io.tarn.wire.FloatText;
import java.util.Arrays;
import java.util.stream.DoubleStream;

/** Statistics of the first {@code count} values of an array, which they may reorder. */
public final class Statistics {
    private Statistics() {}

    /** Interpolates between neighbors, with NaN as the smallest value. */
    public static double quantile(double quantile, double[] values, int count) {
        if (!isValidQuantile(quantile)) {
            return quantileOutOfRange(quantile);
        }
        Arrays.sort(values, 0, count);
        int notANumber = 0;
        while (notANumber < count && Double.isNaN(values[count - 1 - notANumber])) {
            notANumber++;
        }
        double rank = quantile * (count - 1);
        int below = (int) rank;
        if (below < notANumber) {
            return Double.NaN;
        }
        double weight = rank - below;
        return values[below - notANumber] * (1 - weight) + values[Math.min(below + 1, count - 1) - notANumber] * weight;
    }

    static boolean isValidQuantile(double quantile) {
        return quantile >= 0 && quantile <= 1;
    }

    static double quantileOutOfRange(double quantile) {
        return Double.isNaN(quantile) ? quantile : Math.copySign(Double.POSITIVE_INFINITY, quantile);
    }

    static void warnOfInvalidQuantiles(double[] quantiles, QueryContext context) {
        DoubleStream.of(quantiles)
                .filter(quantile -> !isValidQuantile(quantile))
                .findFirst()
                .ifPresent(quantile -> context.warn(
                        "PromQL warning: quantile value should be between 0 and 1, got " + FloatText.sample(quantile)));
    }

    /** Of the whole population, by Welford's method, which gives exactly 0 for equal values. */
    public static double variance(double[] values, int count) {
        CompensatedSum mean = new CompensatedSum();
        CompensatedSum squares = new CompensatedSum();
        for (int i = 0; i < count; i++) {
            double distance = values[i] - mean.value();
            mean.add(distance / (i + 1));
            squares.add(distance * (values[i] - mean.value()));
        }
        return squares.value() / count;
    }

    static double medianAbsoluteDeviation(double[] values, int count) {
        double median = quantile(0.5, values, count);
        if (Double.isNaN(values[count - 1])) {
            return Double.NaN;
        }
        for (int i = 0; i < count; i++) {
            values[i] = Math.abs(values[i] - median);
        }
        return quantile(0.5, values, count);
    }
}
