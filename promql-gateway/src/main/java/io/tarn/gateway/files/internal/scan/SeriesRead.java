package io.tarn.gateway.files.internal.scan;

import io.tarn.gateway.eval.QueryContext;
import io.tarn.gateway.files.internal.cache.FileStore;
import io.tarn.gateway.files.internal.cache.Pipeline;
import io.tarn.gateway.files.internal.cache.ReadRefusedException;
import io.tarn.gateway.files.internal.index.IndexedSeries;
import io.tarn.gateway.files.internal.table.Group;
import io.tarn.gateway.files.internal.table.RowScope;
import io.tarn.gateway.files.internal.table.Tables;
import io.tarn.iceberg.internal.LakeSnapshot;
import io.tarn.lakefiles.internal.read.Column;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** One read of some series from some tables. Making it takes manifests and footers, and adds to the cost; running it takes the rows. */
public final class SeriesRead {
    /** For a function whose result is as large as its series. */
    public static final int AS_LARGE_AS_THE_ROWS = -1;

    private final FileStore store;
    private final QueryContext context;
    private final Wanted wanted;
    private final List<TableRead> reads;
    private final List<Candidate> candidates = new ArrayList<>();

    /** The series are distinct, and in {@link IndexedSeries#FILE_ORDER}. */
    public SeriesRead(Tables tables, LakeSnapshot snapshot, List<IndexedSeries> series, List<TableRead> reads) {
        this.store = tables.store();
        this.context = tables.context();
        this.wanted = new Wanted(series);
        this.reads = reads;
        for (int table = 0; table < reads.size() && !series.isEmpty(); table++) {
            TableRead read = reads.get(table);
            RowScope scope = new RowScope(context.tenant(), Optional.of(wanted.metrics()), read.spans());
            for (Group group : tables.groups(snapshot.table(read.table()), scope, read.files())) {
                int within = wanted.countWithin(group.chunk("series_hi", Column.Kind.LONG));
                if (within > 0) {
                    Candidate candidate = Candidate.of(table, read, group);
                    candidates.add(candidate);
                    addCost(tables, candidate, within);
                }
            }
        }
    }

    /** In a sorted group, a series costs about a page. */
    private void addCost(Tables tables, Candidate candidate, int series) {
        Group group = candidate.group();
        long rows = Layouts.mayNeedCopying(store, candidate)
                ? group.size()
                : Math.min(group.size(), (long) series * Candidate.PAGE_ROWS);
        tables.cost()
                .add(
                        rows,
                        store.files().uncachedBytes(group.file().entry(), candidate.allBlocks()) * rows / group.size());
    }

    /**
     * Applies a function to each series that has rows, on all cores, and hands the results over in the series' order.
     *
     * @param pointsPerResult how large a result is, or {@link #AS_LARGE_AS_THE_ROWS}
     * @param functions gives one for each task
     */
    public <T> void run(int pointsPerResult, Supplier<Function<SeriesRows, T>> functions, Consumer<T> each) {
        run(locate(), pointsPerResult, functions, each);
    }

    /** Gives each series that has a row in the read's one span. A row group that lies wholly within it is not decoded. */
    public void forEachWithRows(Consumer<IndexedSeries> each) {
        List<Source> sources = locate();
        long[] proven = new long[wanted.size()];
        sources.stream()
                .filter(source -> source.candidate().liesWithinRead())
                .forEach(source -> source.countRows(proven));
        IntStream.range(0, proven.length)
                .filter(number -> proven[number] > 0)
                .mapToObj(wanted::get)
                .forEach(each);
        run(
                sources.stream()
                        .flatMap(source -> source.only(number -> proven[number] == 0).stream())
                        .toList(),
                1,
                () -> SeriesRows::series,
                each);
    }

    private <T> void run(
            List<Source> sources, int pointsPerResult, Supplier<Function<SeriesRows, T>> functions, Consumer<T> each) {
        if (sources.isEmpty()) {
            return;
        }
        AtomicBoolean abandoned = new AtomicBoolean();
        TaskCutter<T> cutter = new TaskCutter<>(reads, wanted, sources, pointsPerResult, functions, abandoned, context);
        Pipeline<List<T>> tasks = new Pipeline<>(FileStore.CORES + 1, context, results -> results.forEach(each));
        try {
            while (cutter.hasNext()) {
                Task<T> task = cutter.next();
                tasks.add(task.bytes() / 2, () -> task.start(store.decoders()));
            }
            tasks.finish();
        } finally {
            // No task may outlast a failed read, since the query's deadline ends with the query.
            abandoned.set(true);
            tasks.discard();
        }
    }

    private List<Source> locate() {
        List<Source> sources = new ArrayList<>();
        long[] ranges = {0};
        Layouts layouts = new Layouts(store, wanted, context);
        Pipeline<Supplier<Optional<Source>>> found =
                new Pipeline<>(context, matching -> matching.get().ifPresent(source -> {
                    sources.add(source);
                    ranges[0] += source.ranges();
                    if (ranges[0] > context.settings().maxSamples() / 2) {
                        throw new ReadRefusedException(
                                "its series lie in more places than a query may hold (query.max_samples)");
                    }
                }));
        for (Candidate candidate : candidates) {
            found.add(Layouts.bytesToLoad(candidate), () -> layouts.of(candidate)
                    .thenApply(layout -> () -> Source.of(candidate, layout, context.tenant(), wanted)));
        }
        found.finish();
        return sources;
    }
}
