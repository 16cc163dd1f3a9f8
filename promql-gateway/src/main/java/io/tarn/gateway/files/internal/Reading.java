package io.tarn.gateway.files.internal;

import io.tarn.config.Tier;
import io.tarn.gateway.eval.QueryContext;
import io.tarn.gateway.files.internal.cache.FileStore;
import io.tarn.gateway.files.internal.index.IndexedSeries;
import io.tarn.gateway.files.internal.index.SeriesIndex;
import io.tarn.gateway.files.internal.scan.Field;
import io.tarn.gateway.files.internal.scan.Rows;
import io.tarn.gateway.files.internal.scan.SeriesRead;
import io.tarn.gateway.files.internal.scan.TableRead;
import io.tarn.gateway.files.internal.table.Cost;
import io.tarn.gateway.files.internal.table.Tables;
import io.tarn.gateway.lake.internal.LakeSearch;
import io.tarn.gateway.plan.Span;
import io.tarn.gateway.syntax.LabelMatcher;
import io.tarn.iceberg.internal.LakeSnapshot;
import io.tarn.iceberg.state.LakeState;
import io.tarn.iceberg.tables.LakeTable;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** One attempt to read from the files: its snapshot, its series index, and what it has cost so far. For one thread. */
final class Reading implements LakeSearch {
    private static final int MAX_LATE_SPANS = 10_000;

    private final LakeSnapshot snapshot;
    private final Tables tables;
    private final SeriesIndex index;

    /** Without limits, a read is not refused for its cost. */
    Reading(FileStore store, LakeSnapshot snapshot, boolean isLimited, QueryContext context) {
        store.bucket().checkAllowed();
        this.snapshot = snapshot;
        this.tables = new Tables(store, new Cost(store.settings(), isLimited), context);
        this.index = new SeriesIndex(tables, snapshot.table(LakeTable.SERIES.tableName()));
    }

    LakeState state() {
        return snapshot.state();
    }

    Tables tables() {
        return tables;
    }

    SeriesIndex index() {
        return index;
    }

    List<IndexedSeries> series(List<LabelMatcher> matchers, Span span) {
        return index.series(List.of(matchers), span);
    }

    SeriesRead prepare(List<IndexedSeries> series, List<TableRead> reads) {
        return new SeriesRead(tables, snapshot, series, reads);
    }

    @Override
    public List<Span> minutesWithSamples(List<LakeState.UnrolledFile> files, Span span, List<LabelMatcher> matchers) {
        Set<String> locations =
                files.stream().map(LakeState.UnrolledFile::location).collect(Collectors.toSet());
        List<Span> found = new ArrayList<>();
        prepare(
                        series(matchers, span),
                        List.of(TableRead.sampleTimes(span, file -> locations.contains(file.location()))))
                .run(
                        SeriesRead.AS_LARGE_AS_THE_ROWS,
                        () -> rows -> minutesOf(rows.tables().get(0), span),
                        minutes -> {
                            found.addAll(minutes);
                            if (found.size() > 2 * MAX_LATE_SPANS) {
                                List<Span> fewer = Span.cover(found, MAX_LATE_SPANS);
                                found.clear();
                                found.addAll(fewer);
                            }
                        });
        return found;
    }

    private static List<Span> minutesOf(Rows rows, Span span) {
        rows.sortByTime();
        long[] times = rows.column(Field.TIME);
        List<Span> minutes = new ArrayList<>();
        for (int i = 0; i < rows.size(); i++) {
            boolean isNew = minutes.isEmpty()
                    || times[i] > minutes.get(minutes.size() - 1).until();
            if (isNew && times[i] > span.after() && times[i] <= span.until()) {
                minutes.add(new Span(times[i] - 1, times[i]).outward(Tier.MINUTE));
            }
        }
        return Span.union(minutes);
    }

    @Override
    public Set<String> valuesOf(String label, List<LabelMatcher> matchers, Span span) {
        return series(matchers, span).stream()
                .map(series -> series.labels().get(label))
                .collect(Collectors.toCollection(TreeSet::new));
    }
}
