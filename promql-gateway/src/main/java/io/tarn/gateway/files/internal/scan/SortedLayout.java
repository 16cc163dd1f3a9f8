package io.tarn.gateway.files.internal.scan;

import static java.util.Objects.requireNonNull;

import io.tarn.gateway.files.internal.cache.Blocks;
import io.tarn.gateway.files.internal.table.Cells;
import io.tarn.gateway.files.internal.table.Group;
import io.tarn.lakefiles.internal.read.Column;
import io.tarn.lakefiles.internal.read.ColumnChunk;
import io.tarn.lakefiles.internal.read.ColumnReader;
import io.tarn.lakefiles.internal.read.FileBytes;
import io.tarn.lakefiles.internal.read.PageIndex;
import io.tarn.wire.Labels;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A row group whose series are in the table's order. Their rows stay in the file, and only their own pages are read. */
record SortedLayout(SeriesRanges ranges, Map<Field, PageIndex> pages) implements Layout {
    /** What {@link #read} needs. */
    static Blocks blocksOf(Group group) {
        Blocks blocks =
                Group.blocksOf(KeyRuns.chunksOf(group)).add(metricsOf(group).range());
        for (Field field : Field.values()) {
            field.chunkIn(group).ifPresent(chunk -> chunk.indexRanges().forEach(blocks::add));
        }
        return blocks;
    }

    private static ColumnChunk metricsOf(Group group) {
        return group.chunk("metric", Column.Kind.TEXT);
    }

    /** Empty if the series are not in order, whatever the file claims. */
    static Optional<Layout> read(Group group, FileBytes bytes) {
        Map<String, RangeList> tenants = new HashMap<>();
        Cells metrics = new Cells(metricsOf(group), bytes);
        String tenant = "";
        String metric = "";
        long high = Long.MIN_VALUE;
        long low = Long.MIN_VALUE;
        for (KeyRuns run = new KeyRuns(group, bytes); run.next(); ) {
            int order = Labels.compareText(tenant, run.tenant());
            order = order != 0 ? order : Labels.compareText(metric, metrics.text(run.start()));
            order = order != 0 ? order : Long.compare(high, run.high());
            order = order != 0 ? order : Long.compare(low, run.low());
            tenant = run.tenant();
            metric = metrics.text(run.start());
            high = run.high();
            low = run.low();
            if (order > 0
                    || !tenants.computeIfAbsent(tenant, added -> new RangeList())
                            .add(run)) {
                return Optional.empty();
            }
        }
        SeriesRanges ranges = new SeriesRanges();
        tenants.forEach((name, runs) -> ranges.put(name, runs.inPlace()));
        Map<Field, PageIndex> pages = new EnumMap<>(Field.class);
        for (Field field : Field.values()) {
            field.chunkIn(group).ifPresent(chunk -> pages.put(field, PageIndex.read(chunk, bytes)));
        }
        return Optional.of(new SortedLayout(ranges, pages));
    }

    @Override
    public Layout withoutRanges() {
        return new SortedLayout(new SeriesRanges(), pages);
    }

    private PageIndex indexOf(Field field) {
        return requireNonNull(pages.get(field));
    }

    @Override
    public int skipFront(int from, int to, TableRead read) {
        return indexOf(Field.TIME).skipFront(from, to, read.leastMicros(), read.mostMicros());
    }

    @Override
    public int skipBack(int from, int to, TableRead read) {
        return indexOf(Field.TIME).skipBack(from, to, read.leastMicros(), read.mostMicros());
    }

    @Override
    public void addBlocks(List<Field> paged, int from, int to, Blocks blocks) {
        for (Field field : paged) {
            indexOf(field).rangesOf(from, to, blocks::add);
        }
    }

    @Override
    public Values open(Field field, FileBytes bytes) {
        return new Values.Paged(new ColumnReader(indexOf(field), bytes));
    }

    @Override
    public boolean isPaged() {
        return true;
    }

    @Override
    public long heapBytes() {
        return ranges.heapBytes()
                + pages.values().stream().mapToLong(PageIndex::heapBytes).sum();
    }
}
