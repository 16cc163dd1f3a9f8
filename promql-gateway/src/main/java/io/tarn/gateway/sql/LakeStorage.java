package io.tarn.gateway.sql;

import io.tarn.gateway.eval.Backend;
import io.tarn.gateway.eval.LocalScan;
import io.tarn.gateway.eval.QueryContext;
import io.tarn.gateway.eval.RawSeries;
import io.tarn.gateway.eval.ScanCollector;
import io.tarn.gateway.eval.ScanResult;
import io.tarn.gateway.lake.internal.LakeReader;
import io.tarn.gateway.plan.Scan;
import io.tarn.gateway.plan.Selection;
import io.tarn.gateway.plan.Span;
import io.tarn.gateway.plan.Stretch;
import io.tarn.iceberg.samples.Summary;
import io.tarn.wire.Labels;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;

/** One query's reads of the committed tables, through Trino. */
public final class LakeStorage implements LakeReader {
    /** SQL copies a slice into each of its windows. Past this many, sliding over the samples here is cheaper. */
    private static final long MAX_OVERLAP = 500;

    private final Trino trino;
    private final LakeReach reach;
    private final QueryContext context;
    private final SeriesFilters filters;
    private final LakeValues values;

    public LakeStorage(Trino trino, LakeReach reach, QueryContext context) {
        this.reach = reach;
        this.trino = trino;
        this.context = context;
        this.filters = new SeriesFilters(trino, reach.search(), context);
        this.values = new LakeValues(trino, reach, context);
    }

    @Override
    public ScanResult scan(Scan scan) {
        if (overlapsTooMuch(scan)) {
            return scanSamples(scan);
        }
        SeriesFilter filter = filterOf(scan);
        ScanCollector collector = new ScanCollector(context);
        for (int first = 0; first < scan.ends().count(); first += Statements.MAX_STEPS) {
            Scan part = part(scan, first);
            ValueRows rows = values.read(part, filter);
            BitSet unsure = rows.unsure();
            collector.add(rows.result(), first);
            if (!unsure.isEmpty()) {
                Scan again = part.slice(unsure.nextSetBit(0), unsure.length());
                collector.add(
                        reach.planner().hasExpired(again) ? scanSummaries(again) : scanSamples(again),
                        first + unsure.nextSetBit(0));
            }
        }
        reach.warnIfExpiredMeanwhile(scan.selection());
        return collector.result();
    }

    private boolean overlapsTooMuch(Scan scan) {
        return Math.min(scan.ends().count(), scan.width() / scan.ends().step()) > MAX_OVERLAP
                && !reach.planner().hasExpired(scan);
    }

    private static Scan part(Scan scan, int firstStep) {
        return scan.slice(firstStep, Math.min(scan.ends().count(), firstStep + Statements.MAX_STEPS));
    }

    private SeriesFilter filterOf(Scan scan) {
        return filters.of(scan.matchers(), TimeRange.of(scan));
    }

    private ScanResult scanSamples(Scan scan) {
        LocalScan local = new LocalScan(scan, context);
        select(scan.selection(), local::add);
        return local.result();
    }

    /** Only where raw samples have expired. */
    private ScanResult scanSummaries(Scan scan) {
        LocalScan local = new LocalScan(scan, context);
        summaries(scan, Long.MAX_VALUE)
                .orElseThrow()
                .forEach((labels, steps) -> local.add(labels, step -> steps.getOrDefault(step, Summary.EMPTY)));
        return local.result();
    }

    @Override
    public void select(Selection selection, Consumer<RawSeries> each) {
        select(selection, Long.MAX_VALUE, Optional.empty(), each);
    }

    @Override
    public <T> void map(
            Selection selection,
            long untilMillis,
            Optional<Set<Labels>> only,
            Supplier<Function<RawSeries, T>> functions,
            Consumer<T> each) {
        Function<RawSeries, T> function = functions.get();
        select(selection, untilMillis, only, series -> each.accept(function.apply(series)));
    }

    /** Reads only up to a time, and perhaps only some of the matching series. */
    public void select(Selection selection, long untilMillis, Optional<Set<Labels>> only, Consumer<RawSeries> each) {
        SeriesAssembler assembler = new SeriesAssembler(series -> {
            if (only.isEmpty() || only.get().contains(series.labels())) {
                each.accept(series);
            }
        });
        trino.run(sampleRead(selection, untilMillis, only).statement(), context, row -> {
            context.checkRoomFor(row.getLong("size"));
            assembler.add(row);
        });
        assembler.finish();
        reach.warnIfExpiredMeanwhile(selection);
    }

    private LakeRead sampleRead(Selection selection, long untilMillis, Optional<Set<Labels>> only) {
        List<Stretch> standIns = reach.planner().standIns(selection, untilMillis);
        Span span = selection.upTo(untilMillis);
        TimeRange range = TimeRange.of(span);
        SeriesFilter filter = filters.of(selection.matchers(), range);
        List<Stretch> all = new ArrayList<>(standIns);
        all.add(new Stretch(Optional.empty(), span, Optional.empty(), false));
        String series = only.map(some -> "of " + some.size() + " series ").orElse("");
        return new LakeRead(
                "samples " + series + "read through Trino",
                all,
                Statements.samples(
                        selection,
                        only.map(filter::only).orElse(filter),
                        range,
                        standIns,
                        context.settings().maxSamples()));
    }

    @Override
    public boolean canSummarize(Scan scan) {
        return scan.ends().count() <= Statements.MAX_STEPS && !overlapsTooMuch(scan);
    }

    @Override
    public Optional<Map<Labels, Map<Integer, Summary>>> summaries(Scan scan, long untilMillis) {
        SummaryRows rows = new SummaryRows(scan.function(), context);
        trino.run(summaryRead(scan, untilMillis).statement(), context, rows::add);
        if (rows.isUnsure() && !reach.planner().hasExpired(scan)) {
            return Optional.empty();
        }
        if (rows.isUnsure()) {
            reach.planner().warnOfLostDigits(scan);
        }
        reach.warnIfExpiredMeanwhile(scan.selection());
        return Optional.of(rows.summaries());
    }

    private LakeRead summaryRead(Scan scan, long untilMillis) {
        SeriesFilter filter = filterOf(scan);
        List<Stretch> stretches = reach.stretches(scan, filter, untilMillis);
        return new LakeRead(
                "window summaries computed in Trino",
                stretches,
                Statements.summaries(scan, filter, stretches, untilMillis));
    }

    @Override
    public Backend.Explanation explainScan(Scan scan) {
        if (overlapsTooMuch(scan)) {
            return explainSelect(scan.selection());
        }
        SeriesFilter filter = filterOf(scan);
        List<Backend.Explanation> reads = new ArrayList<>();
        for (int first = 0; first < scan.ends().count(); first += Statements.MAX_STEPS) {
            reads.add(values.first(part(scan, first), filter).explain());
        }
        return Backend.Explanation.of(reads);
    }

    @Override
    public Backend.Explanation explainSelect(Selection selection) {
        return explainSelect(selection, Long.MAX_VALUE, Optional.empty());
    }

    @Override
    public Backend.Explanation explainSelect(Selection selection, long untilMillis, Optional<Set<Labels>> only) {
        return sampleRead(selection, untilMillis, only).explain();
    }

    @Override
    public Backend.Explanation explainSummaries(Scan scan, long untilMillis) {
        return summaryRead(scan, untilMillis).explain();
    }
}
