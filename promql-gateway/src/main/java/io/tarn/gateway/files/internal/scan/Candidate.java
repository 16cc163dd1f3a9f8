package io.tarn.gateway.files.internal.scan;

import io.tarn.gateway.files.internal.cache.Blocks;
import io.tarn.gateway.files.internal.table.Group;
import io.tarn.lakefiles.internal.read.ColumnChunk;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/**
 * A row group that may have rows of a read.
 *
 * @param table the place of {@code read} among the read's tables
 * @param paged the fields that must be decoded
 * @param known the other fields
 */
record Candidate(int table, TableRead read, Group group, List<Field> paged, Map<Field, Values> known) {
    /** As many as Tarn's own pages hold. */
    static final int PAGE_ROWS = 1 << 17;

    static Candidate of(int table, TableRead read, Group group) {
        List<Field> paged = new ArrayList<>();
        Map<Field, Values> known = new EnumMap<>(Field.class);
        for (Field field : read.fields()) {
            field.withoutPages(group).ifPresentOrElse(values -> known.put(field, values), () -> paged.add(field));
        }
        return new Candidate(table, read, group, paged, known);
    }

    /** Whether the footer shows that no row is earlier or later than the read's times. */
    boolean liesWithinRead() {
        ColumnChunk times = Field.TIME.chunkIn(group).orElseThrow();
        return times.lowest() >= read.leastMicros() && times.highest() <= read.mostMicros();
    }

    /** Its keys and its fields, whole. */
    Blocks allBlocks() {
        return CopiedLayout.blocksOf(group, paged);
    }

    /** The memory that one open page of each field takes. */
    long pageBytes() {
        return (long) Long.BYTES * paged.size() * Math.min(PAGE_ROWS, group.size());
    }
}
