package io.tarn.gateway.sql;

import io.tarn.gateway.eval.logs.EventSearch;
import io.tarn.iceberg.rows.Event;
import io.tarn.iceberg.tables.LakeTable;
import io.tarn.wire.BatchKey;
import io.tarn.wire.Labels;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;

/** The columns of an event, and their reader. For one result. */
final class EventRows {
    private String lastJson = "{}";
    private Labels lastLabels = Labels.EMPTY;

    static Sql table(EventSearch.Kind kind) {
        return Sql.name((kind == EventSearch.Kind.LOGS ? LakeTable.LOGS : LakeTable.ALERTS).tableName());
    }

    static Sql level(EventSearch.Kind kind) {
        return kind == EventSearch.Kind.LOGS ? Sql.of("severity") : Sql.of("state");
    }

    static Sql source(EventSearch.Kind kind) {
        return kind == EventSearch.Kind.LOGS ? Sql.of("target") : Sql.of("name");
    }

    /** All that tells one event from another. */
    static Sql stored(EventSearch.Kind kind) {
        return Sql.of(
                "time, nanos, host, {0} AS level, {1} AS source, {2} AS message,\n    attributes, labels, agent_id, boot_id, seq_start, seq_end, ordinal",
                level(kind), source(kind), kind == EventSearch.Kind.LOGS ? Sql.of("message") : Sql.of("''"));
    }

    /** What {@link #event} reads, from a statement with the {@link #stored} columns. */
    static Sql fetching(Sql stored) {
        return Sql.of("""
            SELECT host, level, source, json_format(CAST(labels AS json)), json_format(CAST(attributes AS json)),
                to_iso8601(time), nanos, message, agent_id, boot_id, seq_start, seq_end, ordinal
            FROM (
                {0})""", stored);
    }

    Event event(ResultSet row) throws SQLException {
        Instant time = Instant.parse(row.getString(6));
        // The product may overflow at the first time that there is, and the sum then undoes that.
        long nanos = time.getEpochSecond() * 1_000_000_000 + time.getNano() + row.getInt(7);
        return event(
                row,
                nanos,
                row.getString(8),
                new BatchKey(row.getString(9), row.getString(10), row.getLong(11), row.getLong(12)),
                row.getInt(13));
    }

    /** From a row with the same first five columns, and then whether an agent sent it. */
    Event example(ResultSet row, long nanos) throws SQLException {
        return event(row, nanos, "", row.getBoolean(6) ? new BatchKey("any", "any", 0, 0) : Event.UNNUMBERED, 0);
    }

    private Event event(ResultSet row, long nanos, String message, BatchKey batch, int ordinal) throws SQLException {
        String json = row.getString(4);
        if (!json.equals(lastJson)) {
            lastLabels = Columns.labels(json);
            lastJson = json;
        }
        String attributes = row.getString(5);
        return new Event(
                nanos,
                row.getString(1),
                row.getString(2),
                row.getString(3),
                message,
                attributes.equals("{}") ? Labels.EMPTY : Columns.labels(attributes),
                lastLabels,
                batch,
                ordinal);
    }
}
