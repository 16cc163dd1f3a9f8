package io.tarn.gateway.eval;

import io.tarn.gateway.plan.Scan;
import io.tarn.gateway.plan.WindowFunction;
import io.tarn.iceberg.samples.Samples;
import io.tarn.iceberg.samples.Summary;
import io.tarn.wire.Labels;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Does a scan in memory. Each series is added once, already matched. For one thread. */
public final class LocalScan {
    private final Scan scan;
    private final QueryContext context;
    private final @Nullable Reducer reducer;
    private final List<StepSeries> collected = new ArrayList<>();
    private final Set<String> metricNames = new HashSet<>();
    private final StepSeries.Builder builder = new StepSeries.Builder();
    private long points;

    public LocalScan(Scan scan, QueryContext context) {
        this.scan = scan;
        this.context = context;
        this.reducer = scan.reduction()
                .map(reduction -> new Reducer(reduction, context))
                .orElse(null);
    }

    /** The samples may reach beyond the windows, and may hold stale markers. */
    public void add(RawSeries series) {
        addSteps(stepsOf(series, builder));
    }

    /** The function is asked once for each step, in order, and gives {@link Summary#EMPTY} for an empty window. */
    public void add(Labels labels, IntFunction<Summary> summaryOfStep) {
        addSteps(stepsOf(labels, summaryOfStep, builder));
    }

    /** The first half of {@link #add(RawSeries)}, which any thread may do with a builder of its own. */
    public StepSeries stepsOf(RawSeries series, StepSeries.Builder own) {
        WindowFunction function = scan.function();
        Samples samples =
                function.isInstant() ? series.samples() : series.samples().withoutStaleMarkers();
        SlidingFunctions.apply(function, new Windows(samples, scan.ends(), scan.width(), context), own);
        return own.build(series.labels());
    }

    /** The same for summaries. */
    public StepSeries stepsOf(Labels labels, IntFunction<Summary> summaryOfStep, StepSeries.Builder own) {
        context.check();
        for (int step = 0; step < scan.ends().count(); step++) {
            SummaryFunctions.apply(scan, step, summaryOfStep.apply(step), own);
        }
        return own.build(labels);
    }

    /** The second half. */
    public void addSteps(StepSeries series) {
        if (series.isEmpty()) {
            return;
        }
        metricNames.add(series.labels().get(Labels.METRIC_NAME));
        if (reducer != null) {
            reducer.add(series);
        } else {
            collected.add(series);
            points += series.span();
            context.checkSeries(collected.size());
            context.checkRoomFor(points);
        }
    }

    public ScanResult result() {
        return new ScanResult(reducer == null ? collected : reducer.result(), metricNames);
    }
}
