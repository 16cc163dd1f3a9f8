package io.tarn.gateway.sql;

import io.tarn.gateway.eval.Backend;
import io.tarn.gateway.eval.LocalScan;
import io.tarn.gateway.eval.QueryContext;
import io.tarn.gateway.eval.RawSeries;
import io.tarn.gateway.eval.ScanCollector;
import io.tarn.gateway.eval.ScanResult;
import io.tarn.gateway.plan.LeadIn;
import io.tarn.gateway.plan.Scan;
import io.tarn.gateway.plan.Selection;
import io.tarn.gateway.plan.Stretch;
import io.tarn.iceberg.samples.Summary;
import io.tarn.iceberg.tables.LakeTable;
import io.tarn.wire.Labels;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;

/** One query's reads of the committed tables. */
public final class LakeStorage implements Backend.ExplainableStorage {
    /** SQL copies a slice into each of its windows. Past this many, sliding over the samples here is cheaper. */
    private static final long MAX_OVERLAP = 500;

    /** A summary takes about the memory of this many samples. */
    private static final int SAMPLES_PER_SUMMARY = 10;

    /** A lead-in, and the tables for its steps. */
    private record Led(LeadIn leadIn, List<Stretch> stretches) {}

    private final Trino trino;
    private final LakeReach reach;
    private final QueryContext context;
    private final SeriesFilters filters;

    public LakeStorage(Trino trino, LakeReach reach, QueryContext context) {
        this.reach = reach;
        this.trino = trino;
        this.context = context;
        this.filters = new SeriesFilters(trino, context);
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
            ValueRows rows = readValues(part, filter);
            BitSet unsure = rows.unsure();
            collector.add(rows.result(), first);
            if (!unsure.isEmpty()) {
                Scan again = part.slice(unsure.nextSetBit(0), unsure.length());
                collector.add(
                        hasExpired(again) ? scanSummaries(again) : scanSamples(again), first + unsure.nextSetBit(0));
            }
        }
        reach.warnIfExpiredMeanwhile(scan.selection());
        return collector.result();
    }

    private boolean hasExpired(Scan scan) {
        return reach.coverage(scan.matchers()).hasExpired(scan.after());
    }

    private boolean overlapsTooMuch(Scan scan) {
        return Math.min(scan.ends().count(), scan.width() / scan.ends().step()) > MAX_OVERLAP && !hasExpired(scan);
    }

    private static Scan part(Scan scan, int firstStep) {
        return scan.slice(firstStep, Math.min(scan.ends().count(), firstStep + Statements.MAX_STEPS));
    }

    private SeriesFilter filterOf(Scan scan) {
        return filters.of(scan.matchers(), TimeRange.of(scan));
    }

    /** A lead-in is tried on all series, then on those that it found not to be crowded, and then given up. */
    private ValueRows readValues(Scan scan, SeriesFilter filter) {
        Optional<Led> led = leadIn(scan, filter);
        if (led.isPresent()) {
            ValueRows rows = readCrowds(scan, filter, LeadInSql.stages(led.get().leadIn, filter, led.get().stretches));
            if (!rows.crowded().isEmpty() && rows.crowded().size() <= Statements.MAX_CROWDED) {
                rows = readCrowds(
                        scan,
                        filter,
                        LeadInSql.stages(
                                led.get().leadIn,
                                filter,
                                led.get().stretches,
                                rows.crowded(),
                                reach.stretches(scan, filter, Long.MAX_VALUE)));
            }
            if (rows.crowded().isEmpty()) {
                return rows;
            }
        }
        ValueRows rows = new ValueRows(scan.ends(), context);
        trino.run(
                Statements.values(scan, filter, reach.stretches(scan, filter, Long.MAX_VALUE), maxPoints()),
                context,
                rows::add);
        return rows;
    }

    private ValueRows readCrowds(Scan scan, SeriesFilter filter, Stages windows) {
        ValueRows rows = new ValueRows(scan.ends(), context);
        trino.run(Statements.valuesAndCrowds(scan, filter, windows, maxPoints()), context, rows::addUnlessCrowded);
        return rows;
    }

    /** Only where it brings rollups into play. */
    private Optional<Led> leadIn(Scan scan, SeriesFilter filter) {
        return LeadIn.of(scan)
                .filter(leadIn -> !hasExpired(leadIn.steps()))
                .map(leadIn -> new Led(leadIn, reach.stretches(leadIn.steps(), filter, Long.MAX_VALUE)))
                .filter(led -> led.stretches.stream()
                        .anyMatch(stretch -> stretch.tier().isPresent()));
    }

    private long maxPoints() {
        return context.settings().maxSamples();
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

    /** Reads only up to a time, and perhaps only some of the matching series. */
    public void select(Selection selection, long untilMillis, Optional<Set<Labels>> only, Consumer<RawSeries> each) {
        SeriesAssembler assembler = new SeriesAssembler(series -> {
            if (only.isEmpty() || only.get().contains(series.labels())) {
                each.accept(series);
            }
        });
        trino.run(samples(selection, untilMillis, only, reach.standIns(selection, untilMillis)), context, row -> {
            context.checkRoomFor(row.getLong("size"));
            assembler.add(row);
        });
        assembler.finish();
        reach.warnIfExpiredMeanwhile(selection);
    }

    private Sql samples(Selection selection, long untilMillis, Optional<Set<Labels>> only, List<Stretch> standIns) {
        TimeRange range = TimeRange.of(selection.upTo(untilMillis));
        SeriesFilter filter = filters.of(selection.matchers(), range);
        return Statements.samples(
                selection,
                only.map(filter::only).orElse(filter),
                range,
                standIns,
                context.settings().maxSamples());
    }

    /** Whether {@link #summaries} can take the scan. */
    public boolean canSummarize(Scan scan) {
        return scan.ends().count() <= Statements.MAX_STEPS && !overlapsTooMuch(scan);
    }

    /**
     * For each series and step, the summary of the window's samples up to a time, with the fields that the scan's function
     * needs. Empty if rounding may have spoiled a sum, and the samples are still there to add up instead.
     */
    public Optional<Map<Labels, Map<Integer, Summary>>> summaries(Scan scan, long untilMillis) {
        Set<Part> parts = Part.neededFor(scan.function());
        Map<Labels, Map<Integer, Summary>> summaries = new HashMap<>();
        AtomicLong rows = new AtomicLong();
        AtomicBoolean unsure = new AtomicBoolean();
        SeriesFilter filter = filterOf(scan);
        trino.run(
                Statements.summaries(scan, filter, reach.stretches(scan, filter, untilMillis), untilMillis),
                context,
                row -> {
                    context.checkRoomFor(rows.incrementAndGet() * SAMPLES_PER_SUMMARY);
                    Summary summary = summary(row, parts);
                    unsure.compareAndSet(
                            false,
                            parts.contains(Part.TOTAL)
                                    ? row.getBoolean("unsure")
                                    : scan.function().addsResets() && summary.increaseMayHaveCancelled());
                    summaries
                            .computeIfAbsent(Columns.labels(row.getString("labels")), labels -> new HashMap<>())
                            .put(row.getInt("step"), summary);
                });
        if (unsure.get() && !hasExpired(scan)) {
            return Optional.empty();
        }
        if (unsure.get()) {
            reach.warnOfExpiry(reach.coverage(scan.matchers()), "a sum whose terms nearly cancel may have lost digits");
        }
        reach.warnIfExpiredMeanwhile(scan.selection());
        return Optional.of(summaries);
    }

    private static Summary summary(ResultSet row, Set<Part> parts) throws SQLException {
        Map<Part, Number> found = new EnumMap<>(Part.class);
        for (Part part : parts) {
            if (row.getObject(part.column()) instanceof Number number) {
                found.put(part, number);
            }
        }
        Function<Part, Number> value = part -> found.getOrDefault(part, 0);
        return new Summary(
                value.apply(Part.SAMPLES).longValue(),
                value.apply(parts.contains(Part.TOTAL) ? Part.TOTAL : Part.DELTA_TOTAL)
                        .doubleValue(),
                value.apply(Part.LOWEST).doubleValue(),
                value.apply(Part.HIGHEST).doubleValue(),
                new Summary.Edge(
                        value.apply(Part.FIRST_MILLIS).longValue(),
                        value.apply(Part.FIRST_VALUE).doubleValue(),
                        0,
                        false),
                new Summary.Edge(
                        value.apply(Part.LAST_MILLIS).longValue(),
                        value.apply(Part.LAST_VALUE).doubleValue(),
                        value.apply(Part.LAST_START).longValue(),
                        false),
                Summary.NO_TIME,
                value.apply(Part.RESET_SUM).doubleValue(),
                value.apply(Part.RESETS).longValue(),
                value.apply(Part.DELTAS).longValue(),
                parts.contains(Part.LAST_VALUE) && !found.containsKey(Part.LAST_VALUE));
    }

    @Override
    public Backend.Explanation explainScan(Scan scan) {
        if (overlapsTooMuch(scan)) {
            return explainSelect(scan.selection());
        }
        SeriesFilter filter = filterOf(scan);
        List<Backend.Explanation> reads = new ArrayList<>();
        for (int first = 0; first < scan.ends().count(); first += Statements.MAX_STEPS) {
            reads.add(explainValues(part(scan, first), filter));
        }
        return Backend.Explanation.of(reads);
    }

    private Backend.Explanation explainValues(Scan scan, SeriesFilter filter) {
        Optional<Led> led = leadIn(scan, filter);
        if (led.isPresent()) {
            return explanation(
                    "computed in Trino from each step and the last sample before it; a series with more there is read again",
                    led.get().stretches,
                    Statements.valuesAndCrowds(
                            scan,
                            filter,
                            LeadInSql.stages(led.get().leadIn, filter, led.get().stretches),
                            maxPoints()));
        }
        List<Stretch> stretches = reach.stretches(scan, filter, Long.MAX_VALUE);
        return explanation("computed in Trino", stretches, Statements.values(scan, filter, stretches, maxPoints()));
    }

    @Override
    public Backend.Explanation explainSelect(Selection selection) {
        return explainSelect(selection, Long.MAX_VALUE, Optional.empty());
    }

    public Backend.Explanation explainSelect(Selection selection, long untilMillis, Optional<Set<Labels>> only) {
        List<Stretch> standIns = reach.standIns(selection, untilMillis);
        List<Stretch> all = new ArrayList<>(standIns);
        all.add(new Stretch(
                Optional.empty(),
                selection.upTo(untilMillis),
                Optional.empty(),
                false));
        String series = only.map(some -> "of " + some.size() + " series ").orElse("");
        return explanation(
                "samples " + series + "read through Trino", all, samples(selection, untilMillis, only, standIns));
    }

    public Backend.Explanation explainSummaries(Scan scan, long untilMillis) {
        SeriesFilter filter = filterOf(scan);
        List<Stretch> stretches = reach.stretches(scan, filter, untilMillis);
        return explanation(
                "window summaries computed in Trino",
                stretches,
                Statements.summaries(scan, filter, stretches, untilMillis));
    }

    private static Backend.Explanation explanation(String how, List<Stretch> stretches, Sql statement) {
        return new Backend.Explanation(
                Stream.concat(Stream.of(how), stretches.stream().map(stretch -> "  " + stretch))
                        .toList(),
                Stream.concat(
                                Stream.of(LakeTable.SERIES.tableName()),
                                stretches.stream().map(Stretch::tableName))
                        .toList(),
                List.of(statement.toString()));
    }
}
