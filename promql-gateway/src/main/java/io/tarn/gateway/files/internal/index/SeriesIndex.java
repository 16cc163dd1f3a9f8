package io.tarn.gateway.files.internal.index;

import io.tarn.config.Tier;
import io.tarn.gateway.eval.QueryContext;
import io.tarn.gateway.files.internal.cache.FileStore;
import io.tarn.gateway.files.internal.cache.Pipeline;
import io.tarn.gateway.files.internal.cache.ReadRefusedException;
import io.tarn.gateway.files.internal.cache.SharedCache;
import io.tarn.gateway.files.internal.table.Group;
import io.tarn.gateway.files.internal.table.RowScope;
import io.tarn.gateway.files.internal.table.SeriesIds;
import io.tarn.gateway.files.internal.table.Tables;
import io.tarn.gateway.plan.Span;
import io.tarn.gateway.syntax.LabelMatcher;
import io.tarn.iceberg.internal.TableSnapshot;
import io.tarn.iceberg.tables.Partitioning;
import io.tarn.lakefiles.internal.read.ColumnChunk;
import io.tarn.wire.BatchRules;
import io.tarn.wire.Labels;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import org.roaringbitmap.RoaringBitmap;

/**
 * Finds one tenant's series by their labels, exact to the UTC day. It loads a {@link Segment} for each row group that the
 * metric's name and the days do not rule out, and holds only a few at once beside the cache. Each method takes selectors of
 * which any may match; with none, every series does.
 */
public final class SeriesIndex {
    private record Key(Group.Id group, String tenant) implements SharedCache.Key<Segment> {
        @Override
        public String location() {
            return group.location();
        }
    }

    private final Tables tables;
    private final TableSnapshot table;
    private final FileStore store;
    private final QueryContext context;

    /** The snapshot is of the table {@code series}. */
    public SeriesIndex(Tables tables, TableSnapshot table) {
        this.tables = tables;
        this.table = table;
        this.store = tables.store();
        this.context = tables.context();
    }

    /** The series with data on the days that a span touches, in {@link IndexedSeries#FILE_ORDER}. */
    public List<IndexedSeries> series(List<List<LabelMatcher>> selectors, Span span) {
        SeriesIds seen = new SeriesIds();
        List<IndexedSeries> found = new ArrayList<>();
        search(
                selectors,
                span,
                (segment, matching) -> matching.forEach((int number) -> {
                    IndexedSeries series = segment.series(number);
                    if (seen.add(series.high(), series.low()) == found.size()) {
                        found.add(series);
                    }
                    if (found.size() > context.settings().maxSeries()) {
                        throw new ReadRefusedException("it matches more than "
                                + context.settings().maxSeries() + " series (query.max_series)");
                    }
                }));
        found.sort(IndexedSeries.FILE_ORDER);
        return found;
    }

    /** The first so many, in order. */
    public List<String> labelNames(List<List<LabelMatcher>> selectors, Span span, int limit) {
        NavigableSet<String> names = new TreeSet<>(Labels::compareText);
        search(selectors, span, (segment, matching) -> {
            segment.addLabelNames(matching, names);
            keepFirst(names, limit);
        });
        return List.copyOf(names);
    }

    /** The first so many, in order. */
    public List<String> labelValues(String name, List<List<LabelMatcher>> selectors, Span span, int limit) {
        NavigableSet<String> values = new TreeSet<>(Labels::compareText);
        search(
                selectors,
                span,
                (segment, matching) -> segment.forEachValue(name, matching, value -> {
                    values.add(value);
                    keepFirst(values, limit);
                }));
        return List.copyOf(values);
    }

    private static void keepFirst(NavigableSet<String> texts, int limit) {
        while (texts.size() > limit) {
            texts.pollLast();
        }
    }

    private void search(List<List<LabelMatcher>> selectors, Span span, BiConsumer<Segment, RoaringBitmap> each) {
        long from = Math.max(span.after() + 1, BatchRules.FIRST_MILLIS);
        long until = Math.min(span.until(), BatchRules.LAST_MILLIS);
        if (from > until) {
            return;
        }
        RowScope scope = new RowScope(
                context.tenant(), metricsOf(selectors), List.of(new Span(Tier.DAY.floor(from) - 1, until)));
        List<Group> groups = tables.groups(table, scope, file -> true);
        for (Group group : groups) {
            if (!store.index().contains(new Key(group.id(), context.tenant()))) {
                tables.cost()
                        .add(
                                group.size(),
                                store.files()
                                        .uncachedBytes(
                                                group.file().entry(), Group.blocksOf(SegmentBuilder.chunksOf(group))));
            }
        }
        Pipeline<Segment> segments = new Pipeline<>(context, segment -> {
            RoaringBitmap matching =
                    segment.matching(selectors, Partitioning.DAY.of(from), Partitioning.DAY.of(until), context);
            if (!matching.isEmpty()) {
                each.accept(segment, matching);
            }
        });
        for (Group group : groups) {
            // A segment takes more memory than its bytes in the file, by about this much for each row.
            segments.add(group.size() * 150L, () -> store.index()
                    .get(new Key(group.id(), context.tenant()), Segment::heapBytes, () -> {
                        List<ColumnChunk> chunks = SegmentBuilder.chunksOf(group);
                        return group.decode(
                                Group.blocksOf(chunks),
                                bytes -> SegmentBuilder.build(
                                        group,
                                        bytes,
                                        context.tenant(),
                                        store.index().maxBytes()));
                    }));
        }
        segments.finish();
    }

    /** Empty unless every selector lists its metrics. */
    private static Optional<Set<String>> metricsOf(List<List<LabelMatcher>> selectors) {
        Set<String> metrics = new HashSet<>();
        for (List<LabelMatcher> matchers : selectors) {
            Optional<Set<String>> listed = LabelMatcher.listedMetrics(matchers);
            if (listed.isEmpty()) {
                return Optional.empty();
            }
            metrics.addAll(listed.get());
        }
        return selectors.isEmpty() ? Optional.empty() : Optional.of(metrics);
    }
}
