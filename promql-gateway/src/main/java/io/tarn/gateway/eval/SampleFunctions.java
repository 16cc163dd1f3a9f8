package io.tarn.gateway.eval;

import io.tarn.gateway.plan.Grid;
import io.tarn.gateway.syntax.Builtin;
import io.tarn.iceberg.samples.CompensatedSum;
import io.tarn.iceberg.samples.Samples;
import io.tarn.wire.FloatText;
import java.util.List;

/** The range functions that need a window's every sample, so that no summary will do. For one thread. */
final class SampleFunctions {
    private final Builtin function;
    private final List<double[]> parameters;
    private final Grid grid;
    private double[] scratch = new double[0];

    /** The parameters are the function's scalar arguments, in order. */
    SampleFunctions(Builtin function, List<double[]> parameters, Grid grid) {
        this.function = function;
        this.parameters = parameters;
        this.grid = grid;
    }

    void apply(Windows window, int step, StepSeries.Builder out) {
        boolean needsTwo =
                switch (function) {
                    case IRATE, IDELTA, DERIV, PREDICT_LINEAR, DOUBLE_EXPONENTIAL_SMOOTHING -> true;
                    default -> false;
                };
        if (window.count() > 1 || !needsTwo) {
            out.set(step, value(window, step));
        }
    }

    private double value(Windows window, int step) {
        Samples samples = window.samples();
        int last = window.last();
        return switch (function) {
            case IRATE ->
                (samples.value(last) - (samples.isReset(last) ? 0 : samples.value(last - 1)))
                        / ((samples.time(last) - samples.time(last - 1)) / 1000.0);
            case IDELTA -> samples.value(last) - samples.value(last - 1);
            case CHANGES -> changes(window);
            case DERIV -> Line.fit(window, samples.time(window.first())).slope;
            case PREDICT_LINEAR ->
                Line.fit(window, grid.time(step)).at(parameters.get(0)[step]);
            case DOUBLE_EXPONENTIAL_SMOOTHING -> smooth(window, factor("smoothing", 0, step), factor("trend", 1, step));
            case STDVAR_OVER_TIME -> Statistics.variance(copy(window), window.count());
            case STDDEV_OVER_TIME -> Math.sqrt(Statistics.variance(copy(window), window.count()));
            case MAD_OVER_TIME -> Statistics.medianAbsoluteDeviation(copy(window), window.count());
            case QUANTILE_OVER_TIME -> Statistics.quantile(parameters.get(0)[step], copy(window), window.count());
            case TS_OF_FIRST_OVER_TIME -> samples.time(window.first()) / 1000.0;
            case TS_OF_LAST_OVER_TIME -> samples.time(last) / 1000.0;
            case TS_OF_MIN_OVER_TIME, TS_OF_MAX_OVER_TIME -> samples.time(lastExtreme(window)) / 1000.0;
            default -> throw new IllegalStateException(function + " is not a function of samples");
        };
    }

    private double[] copy(Windows window) {
        if (scratch.length < window.count()) {
            scratch = new double[window.count() + window.count() / 2];
        }
        for (int i = 0; i < window.count(); i++) {
            scratch[i] = window.samples().value(window.first() + i);
        }
        return scratch;
    }

    private static int changes(Windows window) {
        int changes = 0;
        for (int i = window.first() + 1; i <= window.last(); i++) {
            double before = window.samples().value(i - 1);
            double after = window.samples().value(i);
            changes += before == after || (Double.isNaN(before) && Double.isNaN(after)) ? 0 : 1;
        }
        return changes;
    }

    private int lastExtreme(Windows window) {
        boolean greatest = function == Builtin.TS_OF_MAX_OVER_TIME;
        int best = window.first();
        for (int i = best + 1; i <= window.last(); i++) {
            best = SlidingFunctions.isAtLeastAsExtreme(
                            greatest,
                            window.samples().value(i),
                            window.samples().value(best))
                    ? i
                    : best;
        }
        return best;
    }

    private double factor(String name, int index, int step) {
        double factor = parameters.get(index)[step];
        if (factor <= 0 || factor >= 1) {
            throw QueryException.execution(
                    "the " + name + " factor must be between 0 and 1, not " + FloatText.sample(factor));
        }
        return factor;
    }

    /** Holt's linear method, starting from the first sample and the first difference. */
    private static double smooth(Windows window, double smoothing, double trending) {
        Samples samples = window.samples();
        double level = samples.value(window.first());
        double trend = samples.value(window.first() + 1) - level;
        for (int i = window.first() + 1; i <= window.last(); i++) {
            double next = smoothing * samples.value(i) + (1 - smoothing) * (level + trend);
            trend = trending * (next - level) + (1 - trending) * trend;
            level = next;
        }
        return level;
    }

    /** A least-squares line over seconds since an origin. */
    private record Line(double slope, double intercept) {
        static Line fit(Windows window, long originMillis) {
            Samples samples = window.samples();
            long firstTime = samples.time(window.first());
            double firstValue = samples.value(window.first());
            CompensatedSum times = new CompensatedSum();
            CompensatedSum rises = new CompensatedSum();
            for (int i = window.first(); i <= window.last(); i++) {
                times.add((samples.time(i) - firstTime) / 1000.0);
                rises.add(samples.value(i) - firstValue);
            }
            // Distances from the means lose less to rounding than sums of squares do.
            double meanTime = times.value() / window.count();
            double meanRise = rises.value() / window.count();
            CompensatedSum covariance = new CompensatedSum();
            CompensatedSum variance = new CompensatedSum();
            for (int i = window.first(); i <= window.last(); i++) {
                double distance = (samples.time(i) - firstTime) / 1000.0 - meanTime;
                covariance.add(distance * (samples.value(i) - firstValue - meanRise));
                variance.add(distance * distance);
            }
            double slope = covariance.value() / variance.value();
            return new Line(slope, firstValue + meanRise + slope * ((originMillis - firstTime) / 1000.0 - meanTime));
        }

        double at(double seconds) {
            return intercept + slope * seconds;
        }
    }
}
