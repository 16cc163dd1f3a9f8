package io.tarn.flink.compact;

import io.tarn.flink.files.SeriesKey;
import io.tarn.iceberg.samples.Samples;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.data.StringData;
import org.jspecify.annotations.Nullable;

/**
 * The chunks that are being collected. Scrapes bring their series in much the same order each time, so the chunk that
 * followed the last one before is tried first, and most rows need no look-up.
 */
final class OpenChunks {
    private static final class Open {
        private final long high;
        private final long low;
        private final long hourStart;
        private final StringData tenant;
        private final Samples.Builder samples = new Samples.Builder();
        private @Nullable Open follower;

        Open(Chunk.Place place, StringData tenant) {
            this.high = place.series().high();
            this.low = place.series().low();
            this.hourStart = place.hourStart();
            this.tenant = tenant;
        }

        boolean isFor(RowData row, long hour) {
            return high == row.getLong(2)
                    && low == row.getLong(3)
                    && hourStart == hour
                    && tenant.equals(row.getString(0));
        }
    }

    private final Map<Chunk.Place, Open> byPlace = new HashMap<>();
    private @Nullable Open last;

    Samples.Builder of(RowData row, long hourStart) {
        Open before = last;
        if (before != null && before.isFor(row, hourStart)) {
            return before.samples;
        }
        Open open = before == null ? null : before.follower;
        if (open == null || !open.isFor(row, hourStart)) {
            open = byPlace.computeIfAbsent(new Chunk.Place(SeriesKey.of(row), hourStart), this::open);
            if (before != null) {
                before.follower = open;
            }
        }
        last = open;
        return open.samples;
    }

    /** Neighbors share one object for their tenant, which then stays in the processor's cache. */
    private Open open(Chunk.Place place) {
        StringData tenant = place.series().tenant();
        return new Open(place, last != null && last.tenant.equals(tenant) ? last.tenant : tenant);
    }

    int size() {
        return byPlace.size();
    }

    /** Leaves none. */
    List<Chunk> takeSorted() {
        List<Chunk> chunks = new ArrayList<>(byPlace.size());
        byPlace.forEach((place, open) -> chunks.add(new Chunk(place, open.samples.build())));
        chunks.sort(Comparator.comparing(Chunk::place));
        byPlace.clear();
        last = null;
        return chunks;
    }
}
