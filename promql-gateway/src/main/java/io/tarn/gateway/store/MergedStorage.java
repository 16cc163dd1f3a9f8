package io.tarn.gateway.store;

import static java.util.Objects.requireNonNullElse;

import io.tarn.gateway.eval.Backend;
import io.tarn.gateway.eval.LocalScan;
import io.tarn.gateway.eval.QueryContext;
import io.tarn.gateway.eval.RawSeries;
import io.tarn.gateway.eval.ScanCollector;
import io.tarn.gateway.eval.ScanResult;
import io.tarn.gateway.plan.Scan;
import io.tarn.gateway.plan.WindowFunction;
import io.tarn.gateway.sql.LakeStorage;
import io.tarn.gateway.syntax.LabelMatcher;
import io.tarn.gateway.tail.TailSeries;
import io.tarn.gateway.tail.TailView;
import io.tarn.iceberg.samples.Samples;
import io.tarn.iceberg.samples.Summary;
import io.tarn.wire.Labels;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Function;

/** One query's reads of the tail and the tables together. */
final class MergedStorage implements Backend.ExplainableStorage {
    /** As in SQL: a sum this much smaller than its parts may have lost digits. */
    private static final double CANCELLATION = 1e-5;

    private final Function<List<LabelMatcher>, TailView> tail;
    private final LakeStorage lake;
    private final QueryContext context;

    MergedStorage(Function<List<LabelMatcher>, TailView> tail, LakeStorage lake, QueryContext context) {
        this.tail = tail;
        this.lake = lake;
        this.context = context;
    }

    private static List<Seam.Run> runs(Scan scan, TailView view) {
        return new Seam(view, scan.after(), scan.ends().end())
                .runs(scan.ends(), scan.width()).stream()
                        .map(run -> run.way() == Seam.Way.SUMMARIES
                                        && !LakeStorage.canSummarize(scan.slice(run.from(), run.to()))
                                ? new Seam.Run(Seam.Way.SAMPLES, run.from(), run.to())
                                : run)
                        .toList();
    }

    @Override
    public ScanResult scan(Scan scan) {
        TailView view = tail.apply(scan.matchers());
        List<Seam.Run> runs = runs(scan, view);
        if (runs.size() == 1) {
            return scan(scan, runs.get(0).way(), view);
        }
        ScanCollector collector = new ScanCollector(context);
        runs.forEach(run -> collector.add(scan(scan.slice(run.from(), run.to()), run.way(), view), run.from()));
        return collector.result();
    }

    private ScanResult scan(Scan scan, Seam.Way way, TailView view) {
        return switch (way) {
            case LAKE -> lake.scan(scan);
            case SUMMARIES ->
                lake.summaries(scan, view.floor())
                        .flatMap(stored -> joinSummaries(scan, stored, view))
                        .orElseGet(() -> scanSamples(scan, view));
            case TAIL, SAMPLES -> scanSamples(scan, view);
        };
    }

    private ScanResult scanSamples(Scan scan, TailView view) {
        LocalScan local = new LocalScan(scan, context);
        select(scan.matchers(), scan.after(), scan.ends().end(), view, local::add);
        return local.result();
    }

    /** Empty if rounding may have spoiled a sum. */
    private Optional<ScanResult> joinSummaries(Scan scan, Map<Labels, Map<Integer, Summary>> stored, TailView view) {
        boolean sums =
                scan.function() == WindowFunction.SUM_OVER_TIME || scan.function() == WindowFunction.AVG_OVER_TIME;
        AtomicBoolean unsure = new AtomicBoolean();
        LocalScan local = new LocalScan(scan, context);
        for (TailSeries.Slice series : view.series()) {
            Map<Integer, Summary> earlier = requireNonNullElse(stored.remove(series.labels()), Map.of());
            Samples samples = series.read(view.floor(), scan.ends().end());
            local.add(series.labels(), step -> {
                Summary before = earlier.getOrDefault(step, Summary.EMPTY);
                Summary after =
                        Summary.of(samples, 0, samples.indexAfter(scan.ends().time(step)));
                Summary whole = before.followedBy(after);
                unsure.compareAndSet(
                        false,
                        sums
                                && !(Double.isFinite(whole.sum())
                                        && Math.abs(whole.sum()) >= CANCELLATION * Math.abs(before.sum())));
                return whole;
            });
        }
        stored.forEach((labels, earlier) -> local.add(labels, step -> earlier.getOrDefault(step, Summary.EMPTY)));
        return unsure.get() ? Optional.empty() : Optional.of(local.result());
    }

    @Override
    public void select(List<LabelMatcher> matchers, long afterMillis, long untilMillis, Consumer<RawSeries> each) {
        select(matchers, afterMillis, untilMillis, tail.apply(matchers), each);
    }

    /** A sample that both sides have counts once, like any other repeat. */
    private void select(
            List<LabelMatcher> matchers, long afterMillis, long untilMillis, TailView view, Consumer<RawSeries> each) {
        Map<Labels, TailSeries.Slice> recent = new LinkedHashMap<>();
        view.series().forEach(series -> recent.put(series.labels(), series));
        if (afterMillis < view.floor()) {
            lake.select(matchers, afterMillis, Math.min(untilMillis, view.floor()), stored -> {
                TailSeries.Slice more = recent.remove(stored.labels());
                each.accept(
                        more == null
                                ? stored
                                : new RawSeries(
                                        stored.labels(),
                                        more.addTo(stored.samples().toBuilder(), afterMillis, untilMillis)
                                                .build()));
            });
        }
        recent.forEach((labels, series) -> each.accept(new RawSeries(labels, series.read(afterMillis, untilMillis))));
    }

    @Override
    public Backend.Explanation explainScan(Scan scan) {
        TailView view = tail.apply(scan.matchers());
        List<String> lines = new ArrayList<>();
        List<String> tables = new ArrayList<>();
        List<String> statements = new ArrayList<>();
        for (Seam.Run run : runs(scan, view)) {
            Scan part = scan.slice(run.from(), run.to());
            Backend.Explanation read =
                    switch (run.way()) {
                        case LAKE -> lake.explainScan(part);
                        case SUMMARIES -> withTail(lake.explainSummaries(part, view.floor()));
                        case TAIL, SAMPLES ->
                            explainSelect(
                                    part.matchers(), part.after(), part.ends().end(), view);
                    };
            lines.add(Instant.ofEpochMilli(part.ends().start()) + " to "
                    + Instant.ofEpochMilli(part.ends().end()) + ": " + String.join("; ", read.lines()));
            tables.addAll(read.tables());
            statements.addAll(read.statements());
        }
        return new Backend.Explanation(lines, tables, statements);
    }

    @Override
    public Backend.Explanation explainSelect(List<LabelMatcher> matchers, long afterMillis, long untilMillis) {
        return explainSelect(matchers, afterMillis, untilMillis, tail.apply(matchers));
    }

    private Backend.Explanation explainSelect(
            List<LabelMatcher> matchers, long afterMillis, long untilMillis, TailView view) {
        return afterMillis >= view.floor()
                ? new Backend.Explanation(
                        List.of("from the live tail, with no SQL; source=lake shows the SQL for the tables"),
                        List.of(),
                        List.of())
                : withTail(lake.explainSelect(matchers, afterMillis, Math.min(untilMillis, view.floor())));
    }

    private static Backend.Explanation withTail(Backend.Explanation read) {
        return new Backend.Explanation(
                List.of(String.join("; ", read.lines()) + ", merged with the live tail"),
                read.tables(),
                read.statements());
    }
}
