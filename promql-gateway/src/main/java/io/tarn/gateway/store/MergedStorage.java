package io.tarn.gateway.store;

import static java.util.Objects.requireNonNullElse;

import io.tarn.gateway.eval.Backend;
import io.tarn.gateway.eval.LocalScan;
import io.tarn.gateway.eval.QueryContext;
import io.tarn.gateway.eval.RawSeries;
import io.tarn.gateway.eval.ScanCollector;
import io.tarn.gateway.eval.ScanResult;
import io.tarn.gateway.eval.StepSeries;
import io.tarn.gateway.lake.internal.LakeReader;
import io.tarn.gateway.plan.Scan;
import io.tarn.gateway.plan.Selection;
import io.tarn.gateway.syntax.LabelMatcher;
import io.tarn.gateway.tail.TailSeries;
import io.tarn.gateway.tail.TailView;
import io.tarn.iceberg.samples.Samples;
import io.tarn.iceberg.samples.Summary;
import io.tarn.wire.Labels;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One query's reads of the tail and the tables together. */
final class MergedStorage implements Backend.ExplainableStorage {

    /** Their ids are listed in SQL. */
    private static final int MAX_LATE_SERIES = 5000;

    /** At usual scrape intervals, a summary of less time than this costs more than its samples. */
    private static final long WORTH_SUMMARIZING_MILLIS = Duration.ofMinutes(2).toMillis();

    /**
     * How some steps of a scan are read.
     *
     * @param late with {@code SUMMARIES}, the series whose samples are read instead
     */
    private record Part(Scan scan, int firstStep, Seam.Way way, Set<Labels> late) {}

    private final Function<List<LabelMatcher>, TailView> tail;
    private final LakeReader lake;
    private final QueryContext context;

    MergedStorage(Function<List<LabelMatcher>, TailView> tail, LakeReader lake, QueryContext context) {
        this.tail = tail;
        this.lake = lake;
        this.context = context;
    }

    private List<Part> parts(Scan whole, TailView view) {
        Seam seam = new Seam(view, whole.after(), whole.ends().end());
        List<Part> parts = new ArrayList<>();
        for (Seam.Run run : seam.runs(whole.ends(), whole.width())) {
            Scan scan = whole.slice(run.from(), run.to());
            long millisPerStep = scan.ends().count() == 1
                    ? scan.width()
                    : Math.min(scan.width(), scan.ends().step());
            boolean fewAreLate = run.way() == Seam.Way.SAMPLES
                    && seam.lateSeries().size() <= MAX_LATE_SERIES
                    && millisPerStep >= WORTH_SUMMARIZING_MILLIS;
            Seam.Way way = run.way();
            if (fewAreLate || way == Seam.Way.SUMMARIES) {
                way = lake.canSummarize(scan) ? Seam.Way.SUMMARIES : Seam.Way.SAMPLES;
            }
            parts.add(new Part(scan, run.from(), way, fewAreLate ? seam.lateSeries() : Set.of()));
        }
        return parts;
    }

    @Override
    public ScanResult scan(Scan scan) {
        TailView view = tail.apply(scan.matchers());
        List<Part> parts = parts(scan, view);
        if (parts.size() == 1) {
            return read(parts.get(0), view);
        }
        ScanCollector collector = new ScanCollector(context);
        parts.forEach(part -> collector.add(read(part, view), part.firstStep));
        return collector.result();
    }

    private ScanResult read(Part part, TailView view) {
        return switch (part.way) {
            case LAKE -> lake.scan(part.scan);
            case SUMMARIES ->
                lake.summaries(part.scan, view.floor())
                        .flatMap(stored -> joinSummaries(part, stored, view))
                        .orElseGet(() -> scanSamples(part.scan, view));
            case TAIL, SAMPLES -> scanSamples(part.scan, view);
        };
    }

    private ScanResult scanSamples(Scan scan, TailView view) {
        LocalScan local = new LocalScan(scan, context);
        addSamples(scan, view, Optional.empty(), local);
        return local.result();
    }

    private void addSamples(Scan scan, TailView view, Optional<Set<Labels>> only, LocalScan local) {
        Supplier<Function<RawSeries, StepSeries>> functions = () -> {
            StepSeries.Builder builder = new StepSeries.Builder();
            return series -> local.stepsOf(series, builder);
        };
        map(scan.selection(), view, only, functions, local::addSteps);
    }

    /** Empty if rounding may have spoiled a sum. */
    private Optional<ScanResult> joinSummaries(Part part, Map<Labels, Map<Integer, Summary>> stored, TailView view) {
        Scan scan = part.scan;
        AtomicBoolean unsure = new AtomicBoolean();
        LocalScan local = new LocalScan(scan, context);
        for (TailSeries.Slice series : view.series()) {
            Map<Integer, Summary> earlier = requireNonNullElse(stored.remove(series.labels()), Map.of());
            if (part.late.contains(series.labels())) {
                continue;
            }
            Samples samples = series.read(view.floor(), scan.ends().end());
            local.add(series.labels(), step -> {
                Summary before = earlier.getOrDefault(step, Summary.EMPTY);
                Summary whole = before.followedBy(
                        Summary.of(samples, 0, samples.indexAfter(scan.ends().time(step))));
                boolean sound = Double.isFinite(whole.sum())
                        && Math.abs(whole.sum()) >= Summary.CANCELLATION * Math.abs(before.sum());
                unsure.compareAndSet(
                        false,
                        (scan.function().addsSamples() && !sound)
                                || (scan.function().addsResets() && whole.increaseMayHaveCancelled()));
                return whole;
            });
        }
        stored.forEach((labels, earlier) -> local.add(labels, step -> earlier.getOrDefault(step, Summary.EMPTY)));
        if (!part.late.isEmpty() && !unsure.get()) {
            addSamples(scan, view, Optional.of(part.late), local);
        }
        return unsure.get() ? Optional.empty() : Optional.of(local.result());
    }

    @Override
    public void select(Selection selection, Consumer<RawSeries> each) {
        map(selection, () -> LakeReader::copy, each);
    }

    @Override
    public <T> void map(Selection selection, Supplier<Function<RawSeries, T>> functions, Consumer<T> each) {
        map(selection, tail.apply(selection.matchers()), Optional.empty(), functions, each);
    }

    @Override
    public boolean isConcurrent() {
        return true;
    }

    /** A sample that both sides have counts once, like any other repeat. */
    private <T> void map(
            Selection selection,
            TailView view,
            Optional<Set<Labels>> only,
            Supplier<Function<RawSeries, T>> functions,
            Consumer<T> each) {
        long after = selection.after();
        long until = selection.ends().end();
        Map<Labels, TailSeries.Slice> recent = new LinkedHashMap<>();
        view.series().forEach(series -> recent.put(series.labels(), series));
        only.ifPresent(recent.keySet()::retainAll);
        Set<Labels> merged = new HashSet<>();
        if (after < view.floor()) {
            lake.<Mapped<T>>map(
                    selection,
                    view.floor(),
                    only,
                    () -> {
                        Function<RawSeries, T> function = functions.get();
                        return stored -> new Mapped<>(
                                stored.labels(),
                                function.apply(withTail(stored, recent.get(stored.labels()), after, until)));
                    },
                    mapped -> {
                        if (recent.containsKey(mapped.labels())) {
                            merged.add(mapped.labels());
                        }
                        each.accept(mapped.result());
                    });
        }
        Function<RawSeries, T> function = functions.get();
        recent.forEach((labels, series) -> {
            if (!merged.contains(labels)) {
                each.accept(function.apply(new RawSeries(labels, series.read(after, until))));
            }
        });
    }

    private static RawSeries withTail(
            RawSeries stored, TailSeries.@Nullable Slice more, long afterMillis, long untilMillis) {
        Samples added = more == null ? null : more.read(afterMillis, untilMillis);
        if (added == null || added.size() == 0) {
            return stored;
        }
        return new RawSeries(
                stored.labels(),
                new Samples.Builder(stored.samples().size() + added.size())
                        .addAll(stored.samples())
                        .addAll(added)
                        .build());
    }

    @Override
    public Backend.Explanation explainScan(Scan scan) {
        TailView view = tail.apply(scan.matchers());
        List<Part> parts = parts(scan, view);
        if (parts.stream().allMatch(part -> part.way == Seam.Way.TAIL)) {
            return spared(lake.explainScan(scan));
        }
        return Backend.Explanation.of(parts.stream()
                .flatMap(part -> explain(part, view).stream().map(read -> read.during(part.scan.ends())))
                .toList());
    }

    private List<Backend.Explanation> explain(Part part, TailView view) {
        Selection selection = part.scan.selection();
        return switch (part.way) {
            case TAIL -> List.of(new Backend.Explanation(List.of("from the live tail"), List.of(), List.of()));
            case LAKE -> List.of(lake.explainScan(part.scan));
            case SAMPLES -> List.of(withTail(lake.explainSelect(selection, view.floor(), Optional.empty())));
            case SUMMARIES ->
                Stream.concat(
                                Stream.of(lake.explainSummaries(part.scan, view.floor())),
                                part.late.isEmpty()
                                        ? Stream.empty()
                                        : Stream.of(
                                                lake.explainSelect(selection, view.floor(), Optional.of(part.late))))
                        .map(MergedStorage::withTail)
                        .toList();
        };
    }

    @Override
    public Backend.Explanation explainSelect(Selection selection) {
        long floor = tail.apply(selection.matchers()).floor();
        return selection.after() >= floor
                ? spared(lake.explainSelect(selection))
                : withTail(lake.explainSelect(selection, floor, Optional.empty()));
    }

    private static Backend.Explanation spared(Backend.Explanation read) {
        return new Backend.Explanation(
                List.of("from the live tail; the SQL is what source=lake would run"), read.tables(), read.statements());
    }

    private static Backend.Explanation withTail(Backend.Explanation read) {
        return read.framed("", ", merged with the live tail");
    }
}
