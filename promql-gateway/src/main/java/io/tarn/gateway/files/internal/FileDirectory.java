package io.tarn.gateway.files.internal;

import io.tarn.config.Tier;
import io.tarn.gateway.eval.Directory;
import io.tarn.gateway.eval.FirstSamples;
import io.tarn.gateway.eval.QueryContext;
import io.tarn.gateway.files.internal.cache.FileStore;
import io.tarn.gateway.files.internal.index.Families;
import io.tarn.gateway.files.internal.index.IndexedSeries;
import io.tarn.gateway.files.internal.scan.SeriesRead;
import io.tarn.gateway.files.internal.scan.TableRead;
import io.tarn.gateway.lake.internal.ReadPlanner;
import io.tarn.gateway.plan.Coverage;
import io.tarn.gateway.plan.Span;
import io.tarn.iceberg.internal.TableSnapshot;
import io.tarn.iceberg.rows.Family;
import io.tarn.iceberg.samples.Samples;
import io.tarn.iceberg.tables.LakeTable;
import io.tarn.wire.Labels;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/**
 * One query's look-ups in the committed tables, from their files. Label names and values are exact to the UTC day. It throws
 * what {@link FileStorage} does.
 */
public final class FileDirectory implements Directory {
    private final FileStore store;
    private final ReadPlanner planner;
    private final Function<LakeTable, TableSnapshot> otherTables;
    private final boolean isLimited;
    private final QueryContext context;

    /** {@code otherTables} gives the newest snapshot of a table that the planner does not pin. */
    public FileDirectory(
            FileStore store,
            ReadPlanner planner,
            Function<LakeTable, TableSnapshot> otherTables,
            boolean isLimited,
            QueryContext context) {
        this.store = store;
        this.planner = planner;
        this.otherTables = otherTables;
        this.isLimited = isLimited;
        this.context = context;
    }

    private Reading begin() {
        return new Reading(store, planner.snapshot().get(), isLimited, context);
    }

    private static Span spanOf(Search search) {
        return new Span(search.fromMillis() - 1, search.untilMillis());
    }

    @Override
    public List<String> labelNames(Search search) {
        return begin().index().labelNames(search.selectors(), spanOf(search), search.limit());
    }

    @Override
    public List<String> labelValues(String name, Search search) {
        return begin().index().labelValues(name, search.selectors(), spanOf(search), search.limit());
    }

    /** A series' row proves data on its day, so samples are read only for the days that the range cuts through, while they last. */
    @Override
    public List<Labels> series(Search search) {
        Reading reading = begin();
        Span span = spanOf(search);
        Coverage coverage = planner.coverage(
                search.selectors().size() == 1 ? search.selectors().get(0) : List.of());
        Span wholeDays =
                new Span(Tier.DAY.ceiling(search.fromMillis()) - 1, Tier.DAY.floor(search.untilMillis() + 1) - 1);
        List<Span> ragged = wholeDays.isEmpty()
                ? List.of(span)
                : List.of(new Span(wholeDays.until(), span.until()), new Span(span.after(), wholeDays.after()));
        Set<Labels> found = new HashSet<>();
        reading.index().series(search.selectors(), wholeDays).forEach(series -> found.add(series.labels()));
        for (Span end : ragged) {
            List<IndexedSeries> unproven = reading.index().series(search.selectors(), end).stream()
                    .filter(series -> !found.contains(series.labels()))
                    .toList();
            if (coverage.hasExpired(end.after() + 1)) {
                unproven.forEach(series -> found.add(series.labels()));
            } else {
                reading.prepare(unproven, List.of(TableRead.sampleTimes(end, file -> true)))
                        .forEachWithRows(series -> found.add(series.labels()));
            }
        }
        return found.stream().sorted().limit(search.limit()).toList();
    }

    @Override
    public List<Family> families(Optional<String> metric) {
        return Families.read(begin().tables(), otherTables.apply(LakeTable.METADATA), metric);
    }

    @Override
    public List<SeriesExemplar> exemplars(Search search) {
        Reading reading = begin();
        List<IndexedSeries> series = reading.index().series(search.selectors(), spanOf(search));
        return series.isEmpty()
                ? List.of()
                : new Exemplars(reading.tables(), series, spanOf(search), search.limit())
                        .read(otherTables.apply(LakeTable.EXEMPLARS));
    }

    @Override
    public List<SeriesSample> firstSamples(Search search) {
        Reading reading = begin();
        Span span = spanOf(search);
        planner.warnIfGone(planner.coverage(search.selectors().get(0)), search.fromMillis());
        FirstSamples first = new FirstSamples(search.limit());
        reading.prepare(reading.index().series(search.selectors(), span), List.of(TableRead.samples(List.of(span))))
                .<List<SeriesSample>>run(
                        SeriesRead.AS_LARGE_AS_THE_ROWS,
                        () -> rows -> {
                            Samples samples = rows.tables()
                                    .get(0)
                                    .samples()
                                    .after(span.after())
                                    .upTo(span.until())
                                    .withoutStaleMarkers();
                            List<SeriesSample> own = new ArrayList<>();
                            for (int i = 0; i < Math.min(samples.size(), search.limit()); i++) {
                                own.add(new SeriesSample(
                                        samples.time(i), rows.series().labels(), samples.value(i)));
                            }
                            return own;
                        },
                        own -> own.forEach(first::add));
        return first.toList();
    }
}
