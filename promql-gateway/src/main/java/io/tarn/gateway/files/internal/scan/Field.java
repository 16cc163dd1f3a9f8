package io.tarn.gateway.files.internal.scan;

import io.tarn.gateway.files.internal.table.Group;
import io.tarn.lakefiles.internal.read.Column;
import io.tarn.lakefiles.internal.read.ColumnChunk;
import java.util.Optional;

/** A column of the samples or of a rollup table that a read can ask for. A null reads as 0. */
public enum Field {
    TIME("time", Column.Kind.LONG),
    VALUE("value", Column.Kind.DOUBLE),
    START_TIME("start_time", Column.Kind.LONG),
    DELTA("delta", Column.Kind.FLAG),
    SAMPLES("samples", Column.Kind.LONG),
    ENDS_STALE("ends_stale", Column.Kind.FLAG),
    TOTAL("total", Column.Kind.DOUBLE),
    /** As {@link #TOTAL}, but 0 throughout a row group that has no deltas. */
    TOTAL_OF_DELTAS("total", Column.Kind.DOUBLE),
    LOWEST("lowest", Column.Kind.DOUBLE),
    /** As {@link #LOWEST}, but 0 throughout a row group that has no negative sample. */
    LOWEST_IF_NEGATIVE("lowest", Column.Kind.DOUBLE),
    HIGHEST("highest", Column.Kind.DOUBLE),
    FIRST_OFFSET("first_offset", Column.Kind.INT),
    FIRST_VALUE("first_value", Column.Kind.DOUBLE),
    FIRST_START("first_start", Column.Kind.LONG),
    FIRST_DELTA("first_delta", Column.Kind.FLAG),
    LAST_OFFSET("last_offset", Column.Kind.INT),
    LAST_VALUE("last_value", Column.Kind.DOUBLE),
    LAST_START("last_start", Column.Kind.LONG),
    PRIOR_OFFSET("prior_offset", Column.Kind.INT),
    RESETS("resets", Column.Kind.LONG),
    RESET_SUM("reset_sum", Column.Kind.DOUBLE),
    DELTAS("deltas", Column.Kind.LONG);

    static final int COUNT = values().length;

    private final String column;
    private final Column.Kind kind;

    Field(String column, Column.Kind kind) {
        this.column = column;
        this.kind = kind;
    }

    boolean isTime() {
        return this == TIME || this == START_TIME || this == FIRST_START || this == LAST_START;
    }

    /** Empty where the file lacks the column. */
    Optional<ColumnChunk> chunkIn(Group group) {
        return group.file().column(column, kind).map(group.rows()::chunk);
    }

    /** The column's one value, where the footer gives it or the read may take it for 0. Otherwise the pages are needed. */
    Optional<Values> withoutPages(Group group) {
        Optional<ColumnChunk> chunk = this == TIME ? Optional.of(group.chunk(column, kind)) : chunkIn(group);
        if (chunk.isEmpty() || chunk.get().isAllNull()) {
            return Optional.of(Values.NULLS);
        }
        if ((this == LOWEST_IF_NEGATIVE && !chunk.get().mayBeNegative())
                || (this == TOTAL_OF_DELTAS
                        && DELTAS.chunkIn(group)
                                .filter(deltas -> deltas.highest() > 0)
                                .isEmpty())) {
            return Optional.of(new Values.Constant(0));
        }
        return chunk.get().constant().stream()
                .<Values>mapToObj(Values.Constant::new)
                .findFirst();
    }
}
