package io.tarn.gateway.eval;

import io.tarn.gateway.plan.Scan;
import io.tarn.gateway.plan.WindowFunction;
import io.tarn.iceberg.samples.Summary;

/** The window functions over summaries. */
final class SummaryFunctions {
    private SummaryFunctions() {}

    static void apply(Scan scan, int step, Summary summary, StepSeries.Builder out) {
        if (!hasValue(scan.function(), summary)) {
            return;
        }
        double value =
                switch (scan.function()) {
                    case INSTANT, LAST_OVER_TIME -> summary.last().value();
                    case TIMESTAMP -> summary.last().time() / 1000.0;
                    case RATE, INCREASE ->
                        summary.isAllDelta()
                                ? Rates.ofDeltas(scan.function(), summary.sum(), scan.width())
                                : extrapolate(scan, step, summary, summary.increase());
                    case DELTA ->
                        extrapolate(
                                scan,
                                step,
                                summary,
                                summary.last().value() - summary.first().value());
                    case RESETS -> summary.isAllDelta() ? 0 : (double) summary.resets();
                    case COUNT_OVER_TIME -> (double) summary.count();
                    case SUM_OVER_TIME -> summary.sum();
                    case AVG_OVER_TIME -> summary.sum() / (double) summary.count();
                    case MIN_OVER_TIME -> summary.min();
                    case MAX_OVER_TIME -> summary.max();
                    case FIRST_OVER_TIME -> summary.first().value();
                    case PRESENT_OVER_TIME -> 1;
                };
        out.set(step, value);
    }

    private static boolean hasValue(WindowFunction function, Summary summary) {
        return switch (function) {
            case INSTANT, TIMESTAMP -> summary.count() > 0 && !summary.endsStale();
            case RATE, INCREASE -> summary.count() > 1 || summary.isAllDelta();
            case DELTA -> summary.count() > 1;
            default -> summary.count() > 0;
        };
    }

    private static double extrapolate(Scan scan, int step, Summary summary, double change) {
        long end = scan.ends().time(step);
        return Rates.extrapolate(
                scan.function(),
                change,
                summary.first().value(),
                summary.count(),
                summary.first().time() - (end - scan.width()),
                end - summary.last().time(),
                scan.width());
    }
}
