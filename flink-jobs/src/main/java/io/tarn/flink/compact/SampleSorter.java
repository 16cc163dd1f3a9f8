package io.tarn.flink.compact;

import io.tarn.config.Tier;
import io.tarn.flink.files.RowLayout;
import io.tarn.flink.files.SampleRows;
import io.tarn.flink.files.SeriesKey;
import io.tarn.flink.files.SeriesMerge;
import io.tarn.iceberg.samples.Samples;
import java.io.DataInput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.flink.core.memory.DataOutputViewStreamWrapper;
import org.apache.flink.table.data.GenericRowData;
import org.apache.flink.table.data.RowData;

/** Sorts samples by collecting each series' in arrays, so that only series are compared. Repeats merge as every reader merges them. */
final class SampleSorter implements Sorter {
    private static final int BYTES_PER_CHUNK = 550;
    private static final int BYTES_PER_SAMPLE = 28;

    private final int columns;
    private final Lineage lineage;
    private final long maxBytes;
    private final OpenChunks buffer = new OpenChunks();
    private final SpillFiles files = new SpillFiles();
    private final List<Integer> runChunks = new ArrayList<>();

    private long bytes;

    SampleSorter(RowLayout layout, Lineage lineage, long maxBytes) {
        this.columns = layout.type().getFieldCount();
        this.lineage = lineage;
        this.maxBytes = maxBytes;
    }

    @Override
    public void add(RowData row) throws IOException {
        long millis = RowLayout.millis(row, SeriesMerge.TIME);
        int before = buffer.size();
        SampleRows.addTo(buffer.of(row, Tier.HOUR.floor(millis)), millis, row);
        if (buffer.size() > before) {
            bytes += BYTES_PER_CHUNK + row.getString(1).toBytes().length;
        }
        bytes += BYTES_PER_SAMPLE;
        if (bytes > maxBytes) {
            runChunks.add(buffer.size());
            try (DataOutputViewStreamWrapper out = files.create()) {
                for (Chunk chunk : takeBuffer()) {
                    chunk.write(out);
                }
            }
        }
    }

    private List<Chunk> takeBuffer() {
        bytes = 0;
        return buffer.takeSorted();
    }

    @Override
    public void drain(Consumer<RowData> out) throws IOException {
        PriorityQueue<Cursor> cursors =
                new PriorityQueue<>(Comparator.<Cursor, Chunk.Place>comparing(cursor -> cursor.chunk.place())
                        .thenComparingLong(cursor -> cursor.chunk.samples().time(0)));
        for (int run = 0; run < runChunks.size(); run++) {
            DataInput in = files.open(run);
            cursors.add(new Cursor(() -> Chunk.read(in), runChunks.get(run)));
        }
        List<Chunk> rest = takeBuffer();
        if (!rest.isEmpty()) {
            cursors.add(new Cursor(rest.iterator()::next, rest.size()));
        }
        Map<SeriesKey, List<Lineage.Mark>> marks =
                lineage.marks().stream().collect(Collectors.groupingBy(mark -> SeriesKey.of(mark.row())));
        while (!cursors.isEmpty()) {
            Chunk chunk = takeLeast(cursors);
            Samples.Builder merged = null;
            while (!cursors.isEmpty() && cursors.element().chunk.place().equals(chunk.place())) {
                merged = (merged == null ? chunk.samples().toBuilder() : merged)
                        .addAll(takeLeast(cursors).samples());
            }
            SeriesKey series = chunk.place().series();
            emit(series, merged == null ? chunk.samples() : merged.build(), marks.getOrDefault(series, List.of()), out);
        }
    }

    private static Chunk takeLeast(PriorityQueue<Cursor> cursors) throws IOException {
        Cursor least = cursors.remove();
        Chunk chunk = least.chunk;
        if (--least.left > 0) {
            least.chunk = least.source.next();
            cursors.add(least);
        }
        return chunk;
    }

    /** A sample that is the highest of two partitions stays twice, once with each mark. */
    private void emit(SeriesKey series, Samples samples, List<Lineage.Mark> marks, Consumer<RowData> out) {
        GenericRowData row = new GenericRowData(columns);
        series.setIn(row);
        for (int i = 0; i < samples.size(); i++) {
            SampleRows.set(row, samples, i);
            boolean marked = false;
            for (int m = 0; m < marks.size(); m++) {
                if (RowLayout.millis(marks.get(m).row(), SeriesMerge.TIME) == samples.time(i)) {
                    lineage.restore(row, marks.get(m));
                    out.accept(row);
                    lineage.clear(row);
                    marked = true;
                }
            }
            if (!marked) {
                out.accept(row);
            }
        }
    }

    @Override
    public void close() throws IOException {
        files.close();
    }

    private interface ChunkSource {
        Chunk next() throws IOException;
    }

    private static final class Cursor {
        private final ChunkSource source;
        private Chunk chunk;
        private int left;

        Cursor(ChunkSource source, int chunks) throws IOException {
            this.source = source;
            chunk = source.next();
            left = chunks;
        }
    }
}
