package io.tarn.gateway.store;

import io.tarn.gateway.eval.Backend;
import io.tarn.gateway.eval.QueryContext;
import io.tarn.gateway.eval.RawSeries;
import io.tarn.gateway.eval.ScanCollector;
import io.tarn.gateway.eval.ScanResult;
import io.tarn.gateway.eval.StepSeries;
import io.tarn.gateway.plan.Coverage;
import io.tarn.gateway.plan.Grid;
import io.tarn.gateway.plan.Scan;
import io.tarn.gateway.plan.Selection;
import io.tarn.gateway.syntax.LabelMatcher;
import io.tarn.gateway.tail.TailData;
import io.tarn.gateway.tail.TailMark;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;

/** Answers the earlier steps of a scan from its last run, as far as no sample has arrived for them since. */
final class CachedStorage implements Backend.ExplainableStorage {
    private final Backend.ExplainableStorage storage;
    private final Results results;
    private final Supplier<TailData> tail;
    private final Function<List<LabelMatcher>, Coverage> coverageOf;
    private final QueryContext context;

    CachedStorage(
            Backend.ExplainableStorage storage,
            Results results,
            Supplier<TailData> tail,
            Function<List<LabelMatcher>, Coverage> coverageOf,
            QueryContext context) {
        this.storage = storage;
        this.results = results;
        this.tail = tail;
        this.coverageOf = coverageOf;
        this.context = context;
    }

    @Override
    public ScanResult scan(Scan scan) {
        Grid ends = scan.ends();
        if (ends.count() < 2 || scan.after() >= tail.get().floor(context.tenant(), scan.matchers())) {
            return storage.scan(scan);
        }
        TailMark mark = tail.get().mark();
        Coverage coverage = coverageOf.apply(scan.matchers());
        Results.ScanKey key = Results.ScanKey.of(context.tenant(), scan);
        Optional<Results.Steps> earlier = results.get(key)
                .filter(found -> found.ends().start() <= ends.start()
                        && found.coverage().hasSameHorizons(coverage, scan.after()));
        int known = earlier.map(found -> stepsStillTrue(found, scan)).orElse(0);
        ScanCollector collector = new ScanCollector(context);
        if (known > 0) {
            collector.add(firstSteps(earlier.orElseThrow(), ends, known), 0);
        }
        if (known == ends.count()) {
            return collector.result();
        }
        long born = known > 0 ? earlier.orElseThrow().bornNanos() : System.nanoTime();
        collector.add(storage.scan(scan.slice(known, ends.count())), known);
        ScanResult result = collector.result();
        // A warning would not be repeated.
        if (context.warnings().isEmpty()) {
            results.put(key, new Results.Steps(ends, result, mark, coverage, born));
        }
        return result;
    }

    private int stepsStillTrue(Results.Steps earlier, Scan scan) {
        long changed =
                tail.get().earliestSince(earlier.mark(), context.tenant(), LabelMatcher.listedMetrics(scan.matchers()));
        Grid ends = scan.ends();
        if (changed <= ends.start()) {
            return 0;
        }
        long lastEnd = Math.min(Math.min(earlier.ends().end(), ends.end()), changed - 1);
        return (int) Math.max(0, Math.floorDiv(lastEnd - ends.start(), ends.step()) + 1);
    }

    private static ScanResult firstSteps(Results.Steps earlier, Grid ends, int count) {
        int shift = (int) ((ends.start() - earlier.ends().start()) / ends.step());
        StepSeries.Builder builder = new StepSeries.Builder();
        List<StepSeries> moved = new ArrayList<>();
        for (StepSeries series : earlier.result().series()) {
            for (int step = Math.max(shift, series.from()); step < Math.min(shift + count, series.to()); step++) {
                if (series.has(step)) {
                    builder.set(step - shift, series.value(step));
                }
            }
            moved.add(builder.build(series.labels()));
        }
        moved.removeIf(StepSeries::isEmpty);
        return new ScanResult(
                moved, moved.isEmpty() ? Set.of() : earlier.result().metricNames());
    }

    @Override
    public void select(Selection selection, Consumer<RawSeries> each) {
        storage.select(selection, each);
    }

    @Override
    public Backend.Explanation explainScan(Scan scan) {
        return storage.explainScan(scan);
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
}
