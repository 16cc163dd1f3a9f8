package io.tarn.gateway.store;

import io.tarn.config.Durations;
import io.tarn.gateway.eval.Backend;
import io.tarn.gateway.eval.QueryContext;
import io.tarn.gateway.eval.RawSeries;
import io.tarn.gateway.eval.ScanCollector;
import io.tarn.gateway.eval.ScanResult;
import io.tarn.gateway.eval.StepSeries;
import io.tarn.gateway.lake.internal.ReadPlanner;
import io.tarn.gateway.plan.Coverage;
import io.tarn.gateway.plan.Scan;
import io.tarn.gateway.plan.Selection;
import io.tarn.gateway.plan.Snapping;
import io.tarn.gateway.syntax.LabelMatcher;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongUnaryOperator;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;

/** A storage that snaps windows to buckets where their raw samples have expired, and warns of it. */
final class ExpiredWindows implements Backend.ExplainableStorage {
    private final Backend.ExplainableStorage storage;
    private final ReadPlanner planner;
    private final ToLongFunction<List<LabelMatcher>> tailFloor;
    private final QueryContext context;

    /** Nothing after the tail's floor is missing, so the catalog is not asked about it. */
    ExpiredWindows(
            Backend.ExplainableStorage storage,
            ReadPlanner planner,
            ToLongFunction<List<LabelMatcher>> tailFloor,
            QueryContext context) {
        this.storage = storage;
        this.planner = planner;
        this.tailFloor = tailFloor;
        this.context = context;
    }

    private Optional<Coverage> ifExpired(Selection selection) {
        return selection.after() >= tailFloor.applyAsLong(selection.matchers())
                        || selection.ends().count() == 0
                ? Optional.empty()
                : Optional.of(planner.coverage(selection.matchers()))
                        .filter(coverage -> coverage.hasExpired(selection.after()));
    }

    private List<Snapping.Run> runs(Scan scan, Coverage coverage) {
        List<Snapping.Run> runs = Snapping.whereExpired(scan, coverage);
        runs.forEach(run -> run.tier()
                .ifPresent(tier -> planner.warnOfExpiry(
                        coverage,
                        "the windows that end from "
                                + Instant.ofEpochMilli(run.asked().ends().start()) + " to "
                                + Instant.ofEpochMilli(run.asked().ends().end()) + " are snapped to " + tier.label()
                                + " buckets, with a width of "
                                + Durations.format(
                                        Duration.ofMillis(run.snapped().width())))));
        return runs;
    }

    @Override
    public ScanResult scan(Scan scan) {
        Optional<Coverage> coverage = ifExpired(scan.selection());
        if (coverage.isEmpty()) {
            return storage.scan(scan);
        }
        ScanCollector collector = new ScanCollector(context);
        for (Snapping.Run run : runs(scan, coverage.get())) {
            ScanResult result = storage.scan(run.snapped());
            collector.add(run.tier().isEmpty() ? result : atAskedSteps(result, run), run.firstStep());
        }
        return collector.result();
    }

    private ScanResult atAskedSteps(ScanResult result, Snapping.Run run) {
        List<StepSeries> moved = new ArrayList<>();
        StepSeries.Builder builder = new StepSeries.Builder();
        long points = 0;
        for (StepSeries series : result.series()) {
            context.check();
            for (int step = 0; step < run.asked().ends().count(); step++) {
                int snapped = run.snappedStep(step);
                if (series.has(snapped)) {
                    builder.set(step, series.value(snapped));
                }
            }
            moved.add(builder.build(series.labels()));
            points += moved.get(moved.size() - 1).span();
            context.checkRoomFor(points);
        }
        return new ScanResult(moved, result.metricNames());
    }

    @Override
    public Backend.Explanation explainScan(Scan scan) {
        return ifExpired(scan.selection())
                .map(coverage -> Backend.Explanation.of(runs(scan, coverage).stream()
                        .map(run -> storage.explainScan(run.snapped())
                                .framed(
                                        run.tier()
                                                .map(tier -> "snapped to " + tier.label() + " buckets, ")
                                                .orElse(""),
                                        ""))
                        .toList()))
                .orElseGet(() -> storage.explainScan(scan));
    }

    @Override
    public void select(Selection selection, Consumer<RawSeries> each) {
        storage.select(selection, each);
    }

    @Override
    public <T> void map(Selection selection, Supplier<Function<RawSeries, T>> functions, Consumer<T> each) {
        storage.map(selection, functions, each);
    }

    @Override
    public boolean isConcurrent() {
        return storage.isConcurrent();
    }

    @Override
    public Backend.Explanation explainSelect(Selection selection) {
        return storage.explainSelect(selection);
    }

    /** A window reaches back over one whole bucket at least, or a function such as {@code irate} would find no two samples. */
    @Override
    public LongUnaryOperator windowStarts(Selection selection) {
        Optional<Coverage> coverage = ifExpired(selection);
        return end -> Math.min(
                end - selection.width(),
                coverage.flatMap(found -> found.standIn(end))
                        .map(tier -> tier.floor(end) - tier.millis())
                        .orElse(end));
    }
}
