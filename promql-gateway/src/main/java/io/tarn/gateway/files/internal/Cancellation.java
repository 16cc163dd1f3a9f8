package io.tarn.gateway.files.internal;

import io.tarn.gateway.eval.ScanResult;
import io.tarn.gateway.eval.StepSeries;
import io.tarn.gateway.plan.Reduction;
import io.tarn.gateway.plan.Scan;
import io.tarn.iceberg.samples.Summary;
import io.tarn.wire.Labels;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/**
 * Notices where a sum across series nearly cancels. A series' sum of buckets may differ from that of its samples in the
 * last digit, and such a result would then differ in many.
 */
final class Cancellation {
    private final Optional<Reduction> reduction;
    private final int steps;

    /** For each group that has any, the sum of the negative terms at each step. */
    private final Map<Labels, double[]> negatives = new HashMap<>();

    Cancellation(Scan scan) {
        steps = scan.ends().count();
        reduction = scan.reduction()
                .filter(found ->
                        found.operator() == Reduction.Operator.SUM || found.operator() == Reduction.Operator.AVG)
                .filter(found ->
                        scan.function().addsSamples() || scan.function().addsResets());
    }

    void note(StepSeries series) {
        double[] sums = null;
        for (int step = series.from(); step < series.to() && reduction.isPresent(); step++) {
            if (series.has(step) && series.value(step) < 0) {
                sums = sums != null
                        ? sums
                        : negatives.computeIfAbsent(
                                reduction.get().grouping().of(series.labels()), group -> new double[steps]);
                sums[step] += series.value(step);
            }
        }
    }

    boolean mayHaveSpoiled(ScanResult result) {
        for (StepSeries group : result.series()) {
            double[] sums = negatives.get(group.labels());
            for (int step = group.from(); sums != null && step < group.to(); step++) {
                if (group.has(step) && Math.abs(group.value(step)) < Summary.CANCELLATION * -sums[step]) {
                    return true;
                }
            }
        }
        return false;
    }
}
