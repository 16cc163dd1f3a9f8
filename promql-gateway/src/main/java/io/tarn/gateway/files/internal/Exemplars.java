package io.tarn.gateway.files.internal;

import io.tarn.gateway.eval.Directory;
import io.tarn.gateway.eval.QueryContext;
import io.tarn.gateway.files.internal.cache.Pipeline;
import io.tarn.gateway.files.internal.index.IndexedSeries;
import io.tarn.gateway.files.internal.index.LabelMaps;
import io.tarn.gateway.files.internal.table.Cells;
import io.tarn.gateway.files.internal.table.Group;
import io.tarn.gateway.files.internal.table.RowScope;
import io.tarn.gateway.files.internal.table.SeriesIds;
import io.tarn.gateway.files.internal.table.Tables;
import io.tarn.gateway.plan.Span;
import io.tarn.iceberg.internal.TableSnapshot;
import io.tarn.lakefiles.internal.read.Column;
import io.tarn.lakefiles.internal.read.ColumnChunk;
import io.tarn.lakefiles.internal.read.FileBytes;
import io.tarn.wire.Exemplar;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;

/** Finds the newest exemplars of some series in the files of the table {@code exemplars}. */
final class Exemplars {
    private static final Comparator<Directory.SeriesExemplar> NEWEST_FIRST =
            Comparator.<Directory.SeriesExemplar>comparingLong(
                            found -> -found.exemplar().timeMillis())
                    .thenComparing(Directory.SeriesExemplar::series)
                    .thenComparingDouble(found -> found.exemplar().value())
                    .thenComparing(found -> found.exemplar().labels());

    private final Tables tables;
    private final QueryContext context;
    private final List<IndexedSeries> series;
    private final SeriesIds ids = new SeriesIds();
    private final Span span;
    private final int limit;

    Exemplars(Tables tables, List<IndexedSeries> series, Span span, int limit) {
        this.tables = tables;
        this.context = tables.context();
        this.series = series;
        this.span = span;
        this.limit = limit;
        series.forEach(one -> ids.add(one.high(), one.low()));
    }

    List<Directory.SeriesExemplar> read(TableSnapshot table) {
        RowScope scope = new RowScope(
                context.tenant(),
                Optional.of(
                        series.stream().map(IndexedSeries::metric).distinct().toList()),
                List.of(span));
        List<Group> groups = tables.groups(table, scope, file -> true);
        groups.forEach(group -> tables.cost()
                .add(
                        group.size(),
                        tables.store().files().uncachedBytes(group.file().entry(), Group.blocksOf(chunksOf(group)))));
        NavigableSet<Directory.SeriesExemplar> newest = new TreeSet<>(NEWEST_FIRST);
        Pipeline<NavigableSet<Directory.SeriesExemplar>> reads =
                new Pipeline<>(context, found -> found.forEach(one -> add(one, newest)));
        for (Group group : groups) {
            List<ColumnChunk> chunks = chunksOf(group);
            reads.add(Group.bytesOf(chunks), () -> group.decode(Group.blocksOf(chunks), bytes -> decode(group, bytes)));
        }
        reads.finish();
        return List.copyOf(newest);
    }

    private void add(Directory.SeriesExemplar exemplar, NavigableSet<Directory.SeriesExemplar> newest) {
        newest.add(exemplar);
        if (newest.size() > limit) {
            newest.pollLast();
        }
    }

    private static List<ColumnChunk> chunksOf(Group group) {
        List<ColumnChunk> chunks = new ArrayList<>(List.of(
                group.chunk("tenant", Column.Kind.TEXT),
                group.chunk("series_hi", Column.Kind.LONG),
                group.chunk("series_lo", Column.Kind.LONG),
                group.chunk("time", Column.Kind.LONG),
                group.chunk("value", Column.Kind.DOUBLE)));
        chunks.addAll(LabelMaps.chunksOf(group));
        return chunks;
    }

    private NavigableSet<Directory.SeriesExemplar> decode(Group group, FileBytes bytes) {
        List<ColumnChunk> chunks = chunksOf(group);
        Cells tenants = new Cells(chunks.get(0), bytes);
        Cells highs = new Cells(chunks.get(1), bytes);
        Cells lows = new Cells(chunks.get(2), bytes);
        Cells times = new Cells(chunks.get(3), bytes);
        Cells values = new Cells(chunks.get(4), bytes);
        LabelMaps labels = new LabelMaps(group, bytes);
        NavigableSet<Directory.SeriesExemplar> newest = new TreeSet<>(NEWEST_FIRST);
        for (int row = 0; row < group.size(); row++) {
            context.check();
            int number =
                    tenants.text(row).equals(context.tenant()) ? ids.find(highs.number(row), lows.number(row)) : -1;
            long millis = number < 0 ? span.after() : Math.floorDiv(times.number(row) + 500, 1000);
            if (millis > span.after() && millis <= span.until() && group.nextDeleted(row) != row) {
                Exemplar exemplar = new Exemplar(millis, Double.longBitsToDouble(values.number(row)), labels.of(row));
                add(new Directory.SeriesExemplar(series.get(number).labels(), exemplar), newest);
            }
        }
        return newest;
    }
}
