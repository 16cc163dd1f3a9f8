package io.tarn.gateway.eval;

import io.tarn.gateway.plan.WindowFunction;
import io.tarn.iceberg.samples.Samples;
import java.util.function.ToDoubleFunction;

/** The window functions over samples. {@link SummaryFunctions} gives the same values from summaries. */
final class SlidingFunctions {
    private SlidingFunctions() {}

    /** Only the instant functions may be given stale markers. */
    static void apply(WindowFunction function, Windows windows, StepSeries.Builder out) {
        switch (function) {
            case INSTANT, TIMESTAMP -> instant(function == WindowFunction.TIMESTAMP, windows, out);
            case RATE, INCREASE, RESETS -> counter(function, windows, out);
            case DELTA -> delta(windows, out);
            case MIN_OVER_TIME, MAX_OVER_TIME -> extreme(function == WindowFunction.MAX_OVER_TIME, windows, out);
            case COUNT_OVER_TIME -> each(windows, Windows::count, out);
            case SUM_OVER_TIME -> each(windows, Windows::sum, out);
            case AVG_OVER_TIME -> each(windows, Windows::mean, out);
            case FIRST_OVER_TIME -> each(windows, window -> window.samples().value(window.first()), out);
            case LAST_OVER_TIME -> each(windows, window -> window.samples().value(window.last()), out);
            case PRESENT_OVER_TIME -> each(windows, window -> 1, out);
        }
    }

    static void each(Windows windows, ToDoubleFunction<Windows> function, StepSeries.Builder out) {
        while (windows.next()) {
            out.set(windows.step(), function.applyAsDouble(windows));
        }
    }

    private static void instant(boolean timestamp, Windows windows, StepSeries.Builder out) {
        Samples samples = windows.samples();
        while (windows.next()) {
            int last = windows.last();
            if (!samples.isStale(last)) {
                out.set(windows.step(), timestamp ? samples.time(last) / 1000.0 : samples.value(last));
            }
        }
    }

    private static void delta(Windows windows, StepSeries.Builder out) {
        while (windows.next()) {
            if (windows.count() > 1) {
                out.set(windows.step(), extrapolate(WindowFunction.DELTA, windows, 0));
            }
        }
    }

    /** Looks at each sample once, and goes back over a window only if it holds a reset. */
    private static void counter(WindowFunction function, Windows windows, StepSeries.Builder out) {
        Samples samples = windows.samples();
        int seen = 0;
        int newestReset = -1;
        int newestCumulative = -1;
        while (windows.next()) {
            int first = windows.first();
            for (seen = Math.max(seen, first); seen <= windows.last(); seen++) {
                newestReset = seen > 0 && samples.isReset(seen) ? seen : newestReset;
                newestCumulative = samples.isDelta(seen) ? newestCumulative : seen;
            }
            if (newestCumulative < first) {
                out.set(windows.step(), Rates.ofDeltas(function, windows.sum(), windows.width()));
                continue;
            }
            int resets = 0;
            double resetSum = 0;
            for (int i = first + 1; i <= newestReset; i++) {
                if (samples.isReset(i)) {
                    resets++;
                    resetSum += samples.value(i - 1);
                }
            }
            if (function == WindowFunction.RESETS) {
                out.set(windows.step(), resets);
            } else if (windows.count() > 1) {
                out.set(windows.step(), extrapolate(function, windows, resetSum));
            }
        }
    }

    private static double extrapolate(WindowFunction function, Windows window, double resetSum) {
        Samples samples = window.samples();
        double first = samples.value(window.first());
        return Rates.extrapolate(
                function,
                samples.value(window.last()) - first + resetSum,
                first,
                window.count(),
                samples.time(window.first()) - (window.end() - window.width()),
                window.end() - samples.time(window.last()),
                window.width());
    }

    /** While the best sample stays in the window, only the new ones need a look. */
    private static void extreme(boolean greatest, Windows windows, StepSeries.Builder out) {
        Samples samples = windows.samples();
        int best = -1;
        int seen = 0;
        while (windows.next()) {
            if (best < windows.first()) {
                best = windows.first();
                seen = best;
            }
            for (; seen <= windows.last(); seen++) {
                best = isAtLeastAsExtreme(greatest, samples.value(seen), samples.value(best)) ? seen : best;
            }
            out.set(windows.step(), samples.value(best));
        }
    }

    /** Any value beats NaN. */
    static boolean isAtLeastAsExtreme(boolean greatest, double value, double known) {
        return (greatest ? value >= known : value <= known) || Double.isNaN(known);
    }
}
