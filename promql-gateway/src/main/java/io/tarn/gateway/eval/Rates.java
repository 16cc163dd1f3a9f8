package io.tarn.gateway.eval;

import io.tarn.gateway.plan.WindowFunction;

/** How {@code rate}, {@code increase} and {@code delta} get from the change between samples to that over a window. */
final class Rates {
    /** A series whose nearest sample is this many average intervals from an edge is taken to stop short of it. */
    private static final double REACH = 1.1;

    private Rates() {}

    /**
     * Stretches the change between the first and last of two or more samples towards the window's edges.
     *
     * @param leadMillis from the window's start to the first sample
     * @param trailMillis from the last sample to the window's end
     */
    static double extrapolate(
            WindowFunction function,
            double change,
            double firstValue,
            long count,
            long leadMillis,
            long trailMillis,
            long widthMillis) {
        double covered = (widthMillis - leadMillis - trailMillis) / 1000.0;
        double interval = covered / (double) (count - 1);
        double lead = reach(leadMillis / 1000.0, interval);
        if (function != WindowFunction.DELTA && change > 0 && firstValue >= 0) {
            // A counter was never below zero.
            double sinceZero = covered * (firstValue / change);
            lead = sinceZero < lead ? sinceZero : lead;
        }
        double factor = (covered + lead + reach(trailMillis / 1000.0, interval)) / covered;
        return change * (function == WindowFunction.RATE ? factor / (widthMillis / 1000.0) : factor);
    }

    private static double reach(double gap, double interval) {
        return gap >= interval * REACH ? interval / 2 : gap;
    }

    /** {@code rate}, {@code increase} or {@code resets} of a window of increments, which needs no extrapolation. */
    static double ofDeltas(WindowFunction function, double sum, long widthMillis) {
        return switch (function) {
            case RATE -> sum / (widthMillis / 1000.0);
            case RESETS -> 0;
            default -> sum;
        };
    }
}
