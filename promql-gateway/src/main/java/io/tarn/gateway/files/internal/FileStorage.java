package io.tarn.gateway.files.internal;

import io.tarn.gateway.eval.Backend;
import io.tarn.gateway.eval.QueryContext;
import io.tarn.gateway.eval.RawSeries;
import io.tarn.gateway.eval.ScanResult;
import io.tarn.gateway.files.internal.cache.FileStore;
import io.tarn.gateway.files.internal.index.IndexedSeries;
import io.tarn.gateway.files.internal.scan.SeriesRead;
import io.tarn.gateway.files.internal.scan.SeriesRows;
import io.tarn.gateway.lake.internal.LakeReader;
import io.tarn.gateway.lake.internal.LakeSearch;
import io.tarn.gateway.lake.internal.ReadPlanner;
import io.tarn.gateway.plan.Scan;
import io.tarn.gateway.plan.Selection;
import io.tarn.gateway.plan.Span;
import io.tarn.gateway.plan.Stretch;
import io.tarn.iceberg.samples.Samples;
import io.tarn.iceberg.samples.Summary;
import io.tarn.iceberg.tables.LakeTable;
import io.tarn.wire.Labels;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * One query's reads of the committed tables, from their files. Beside a query's usual errors, a read may throw
 * {@code ReadRefusedException} or {@code BadFileException}.
 */
public final class FileStorage implements LakeReader {
    private final FileStore store;
    private final ReadPlanner planner;
    private final boolean isLimited;
    private final QueryContext context;

    /** Without limits, a read is not refused for its cost. */
    public FileStorage(FileStore store, ReadPlanner planner, boolean isLimited, QueryContext context) {
        this.store = store;
        this.planner = planner;
        this.isLimited = isLimited;
        this.context = context;
    }

    private Reading begin(Selection selection) {
        Reading reading = new Reading(store, planner.snapshot().get(), isLimited, context);
        planner.warnIfExpiredSince(reading.state(), selection);
        return reading;
    }

    /** For one thread. */
    public LakeSearch search() {
        return new Reading(store, planner.snapshot().get(), false, context);
    }

    @Override
    public ScanResult scan(Scan scan) {
        return new FileScan(begin(scan.selection()), planner, scan, Long.MAX_VALUE, context).result();
    }

    @Override
    public boolean canSummarize(Scan scan) {
        return true;
    }

    @Override
    public Optional<Map<Labels, Map<Integer, Summary>>> summaries(Scan scan, long untilMillis) {
        return new FileScan(begin(scan.selection()), planner, scan, untilMillis, context).summaries();
    }

    @Override
    public <T> void map(
            Selection selection,
            long untilMillis,
            Optional<Set<Labels>> only,
            Supplier<Function<RawSeries, T>> functions,
            Consumer<T> each) {
        Reading reading = begin(selection);
        Span span = selection.upTo(untilMillis);
        StretchTables tables = tablesOfSamples(selection, untilMillis);
        // A query of one step may be for the samples themselves.
        int points = selection.ends().count() == 1
                ? SeriesRead.AS_LARGE_AS_THE_ROWS
                : selection.ends().count();
        reading.prepare(seriesOf(reading, selection, untilMillis, only), tables.reads())
                .run(
                        points,
                        () -> {
                            Function<RawSeries, T> function = functions.get();
                            return rows -> function.apply(
                                    new RawSeries(rows.series().labels(), samplesOf(tables, rows, span)));
                        },
                        each);
    }

    private static List<IndexedSeries> seriesOf(
            Reading reading, Selection selection, long untilMillis, Optional<Set<Labels>> only) {
        return reading.series(selection.matchers(), selection.upTo(untilMillis)).stream()
                .filter(series -> only.isEmpty() || only.get().contains(series.labels()))
                .toList();
    }

    /** The raw samples, and where those have expired the buckets that stand in for them. */
    private StretchTables tablesOfSamples(Selection selection, long untilMillis) {
        List<Stretch> stretches = new ArrayList<>(planner.standIns(selection, untilMillis));
        stretches.add(new Stretch(Optional.empty(), selection.upTo(untilMillis), Optional.empty(), false));
        return new StretchTables(stretches, Buckets.EDGES);
    }

    private static Samples samplesOf(StretchTables tables, SeriesRows rows, Span span) {
        Samples samples = tables.samples(rows).after(span.after()).upTo(span.until());
        if (!tables.usesRollups()) {
            return samples;
        }
        Samples.Builder all = new Samples.Builder();
        List<Buckets> buckets = tables.buckets(rows);
        for (Stretch stretch : tables.stretches()) {
            if (stretch.tier().isPresent()) {
                Buckets tier = buckets.get(tables.placeOf(stretch));
                Span own = stretch.span();
                for (int i = tier.next(own.after(), own.until()); i >= 0; i = tier.next(own.after(), own.until())) {
                    tier.addEdges(i, span.until(), all);
                }
            }
        }
        return all.addAll(samples).build();
    }

    @Override
    public Backend.Explanation explainScan(Scan scan) {
        Reading reading = begin(scan.selection());
        FileScan read = new FileScan(reading, planner, scan, Long.MAX_VALUE, context);
        Optional<StretchTables> led = read.leadInTables();
        StretchTables tables = led.orElseGet(read::plainTables);
        read.prepare(tables);
        return explain(
                "computed from the files"
                        + (led.isPresent()
                                ? ", from each step and the last sample before it; a series with more there is read again"
                                : ""),
                reading,
                read.series(),
                tables);
    }

    @Override
    public Backend.Explanation explainSummaries(Scan scan, long untilMillis) {
        Reading reading = begin(scan.selection());
        FileScan read = new FileScan(reading, planner, scan, untilMillis, context);
        StretchTables tables = read.plainTables();
        read.prepare(tables);
        return explain("window summaries computed from the files", reading, read.series(), tables);
    }

    @Override
    public Backend.Explanation explainSelect(Selection selection, long untilMillis, Optional<Set<Labels>> only) {
        Reading reading = begin(selection);
        StretchTables tables = tablesOfSamples(selection, untilMillis);
        List<IndexedSeries> series = seriesOf(reading, selection, untilMillis, only);
        reading.prepare(series, tables.reads());
        String some = only.map(found -> "of " + found.size() + " series ").orElse("");
        return explain("samples " + some + "read from the files", reading, series.size(), tables);
    }

    private Backend.Explanation explain(String how, Reading reading, int series, StretchTables tables) {
        List<String> lines = new ArrayList<>(List.of(
                how,
                "  by the gateway's reader, "
                        + (isLimited
                                ? "because it is within reader.max_rows and reader.max_fetch_bytes"
                                : "as source=files asks")
                        + ": " + series + " series, " + reading.tables().cost()));
        tables.stretches().forEach(stretch -> lines.add("  " + stretch));
        return new Backend.Explanation(
                lines,
                Stream.concat(
                                Stream.of(LakeTable.SERIES.tableName()),
                                tables.stretches().stream().map(Stretch::tableName))
                        .toList(),
                List.of());
    }
}
