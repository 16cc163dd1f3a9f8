package io.tarn.flink.compact;

import io.tarn.flink.files.RowLayout;
import io.tarn.iceberg.samples.Samples;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.flink.table.data.GenericRowData;
import org.apache.flink.table.data.RowData;
import org.jspecify.annotations.Nullable;

/**
 * Takes sorted rows, and passes on one of each repeat. Repeats of a sample merge as every reader merges them; in the
 * other tables only equal rows are repeats. What it misses, the readers still hide.
 */
final class Deduplicator implements Consumer<RowData> {
    /** Rows with equal sort columns are held to be compared, up to this many. */
    private static final int MAX_GROUP = 1000;

    private record Kept(GenericRowData row, List<List<Object>> marks) {}

    private final RowLayout layout;
    private final boolean samples;
    private final Optional<Lineage> lineage;
    private final Consumer<RowData> out;
    private final Map<Object, Kept> group = new LinkedHashMap<>();
    private @Nullable RowData previous;
    private long repeats;

    Deduplicator(RowLayout layout, boolean samples, Optional<Lineage> lineage, Consumer<RowData> out) {
        this.layout = layout;
        this.samples = samples;
        this.lineage = lineage;
        this.out = out;
    }

    @Override
    public void accept(RowData sorted) {
        if (previous != null && (layout.order().compare(previous, sorted) != 0 || group.size() == MAX_GROUP)) {
            flush();
        }
        previous = sorted;
        GenericRowData row = layout.toGeneric(sorted);
        Optional<List<Object>> mark = lineage.flatMap(found -> found.strip(row));
        Object key = samples ? "" : layout.toBinary(row);
        Kept kept = group.get(key);
        if (kept == null) {
            kept = new Kept(row, new ArrayList<>(0));
            group.put(key, kept);
        } else {
            repeats++;
            if (samples) {
                mergeSample(kept.row, row);
            }
        }
        mark.ifPresent(kept.marks::add);
    }

    private void mergeSample(GenericRowData kept, RowData repeat) {
        int value = layout.position("value");
        int start = layout.position("start_time");
        int delta = layout.position("delta");
        Samples.Builder builder = new Samples.Builder();
        for (RowData row : List.of(kept, repeat)) {
            boolean stale = row.isNullAt(value);
            builder.add(
                    0, stale ? 0 : row.getDouble(value), stale, row.getBoolean(delta), RowLayout.millis(row, start));
        }
        Samples winner = builder.build();
        kept.setField(value, winner.isStale(0) ? null : winner.value(0));
        kept.setField(start, RowLayout.startTime(winner.startTime(0)));
        kept.setField(delta, winner.isDelta(0));
    }

    /** A row that is the highest of two partitions stays twice, once with each mark. */
    void flush() {
        for (Kept kept : group.values()) {
            if (kept.marks.isEmpty()) {
                out.accept(kept.row);
            }
            for (List<Object> mark : kept.marks) {
                GenericRowData marked = layout.toGeneric(kept.row);
                lineage.orElseThrow().restore(marked, mark);
                out.accept(marked);
            }
            repeats -= Math.max(0, kept.marks.size() - 1);
        }
        group.clear();
    }

    long repeats() {
        return repeats;
    }
}
