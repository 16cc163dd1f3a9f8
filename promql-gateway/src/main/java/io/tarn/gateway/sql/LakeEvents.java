package io.tarn.gateway.sql;

import io.tarn.gateway.eval.QueryContext;
import io.tarn.gateway.eval.QueryException;
import io.tarn.gateway.eval.logs.EventSearch;
import io.tarn.gateway.eval.logs.EventTables;
import io.tarn.gateway.eval.logs.Line;
import io.tarn.gateway.eval.logs.Period;
import io.tarn.gateway.plan.Grid;
import io.tarn.gateway.syntax.Stage;
import io.tarn.iceberg.rows.Event;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/** Reads logs and alerts through Trino. */
public final class LakeEvents implements EventTables {
    private final BiConsumer<Sql, Trino.RowConsumer> runner;
    private final QueryContext context;
    private long fetched;

    public LakeEvents(Trino trino, QueryContext context) {
        this((sql, rows) -> trino.run(sql, context, rows), context);
    }

    private LakeEvents(BiConsumer<Sql, Trino.RowConsumer> runner, QueryContext context) {
        this.runner = runner;
        this.context = context;
    }

    /** Tables that seem empty, and hand over each statement in place of running it. */
    public static LakeEvents dry(Consumer<String> statements, QueryContext context) {
        return new LakeEvents((sql, rows) -> statements.accept(sql.toString()), context);
    }

    @Override
    public OptionalLong first(EventSearch search, Period period, boolean newestFirst, int count, Consumer<Event> each) {
        Sql stored = Sql.of(
                "SELECT {0}\nFROM {1}\nWHERE {2}\nORDER BY time {3}, nanos {3}\nFETCH FIRST {4} ROWS WITH TIES",
                EventRows.stored(search.kind()),
                EventRows.table(search.kind()),
                where(search, List.of(period)),
                newestFirst ? Sql.of("DESC") : Sql.of("ASC"),
                count);
        LongSummaryStatistics times = new LongSummaryStatistics();
        fetch(stored, each.andThen(event -> times.accept(event.timeNanos())));
        return times.getCount() < count
                ? OptionalLong.empty()
                : OptionalLong.of(newestFirst ? times.getMin() : times.getMax());
    }

    @Override
    public void all(EventSearch search, List<Period> periods, Consumer<Event> each) {
        fetch(
                Sql.of(
                        "SELECT DISTINCT {0}\nFROM {1}\nWHERE {2}",
                        EventRows.stored(search.kind()), EventRows.table(search.kind()), where(search, periods)),
                each);
    }

    private void fetch(Sql stored, Consumer<Event> each) {
        EventRows rows = new EventRows();
        runner.accept(EventRows.fetching(stored), row -> {
            countRow();
            each.accept(rows.event(row));
        });
    }

    private void countRow() {
        if (++fetched > context.settings().maxSamples()) {
            throw QueryException.execution(
                    "query would fetch more than " + context.settings().maxSamples()
                            + " rows (query.max_samples); add a line filter, or use a shorter range");
        }
    }

    @Override
    public boolean canApply(Stage.LineFilter filter) {
        return LineFilters.isExact(filter);
    }

    /** A group's lines are told apart by a 128-bit hash, which takes far less memory than DISTINCT over whole rows. */
    @Override
    public void tally(EventSearch search, List<Period> periods, Tallying tallying, Consumer<Tally> each) {
        Grid ends = tallying.ends();
        Sql lines = Sql.of(
                """
            SELECT host, severity, target, labels, {0} AS kept, agent_id <> '' AS numbered,
                date_diff('millisecond', TIMESTAMP '1970-01-01 00:00:00 UTC', date_trunc('millisecond', time))
                    + IF(time > date_trunc('millisecond', time) OR nanos > 0, 1, 0) - {1} AS since_start,
                murmur3(concat(
                    to_ieee754_64(to_unixtime(time)), to_big_endian_32(nanos),
                    to_big_endian_64(seq_start), to_big_endian_64(seq_end), to_big_endian_32(ordinal),
                    murmur3(to_utf8(message)),
                    IF(cardinality(attributes) = 0, X'00', murmur3(to_utf8(json_format(CAST(attributes AS json))))),
                    to_utf8(concat(' ', agent_id, ' ', boot_id)))) AS identity,
                length(to_utf8(message)) AS bytes
            FROM logs_raw
            WHERE {2}""",
                tallying.attributes().map(LakeEvents::onlyAttributes).orElse(Sql.of("attributes")),
                ends.start(),
                where(search, periods));
        Sql statement = Sql.of("""
            SELECT host, severity, target, json_format(CAST(labels AS json)), json_format(CAST(kept AS json)), numbered,
                since_start, cardinality(sizes), reduce(map_values(sizes), BIGINT '0', (sum, size) -> sum + size, sum -> sum)
            FROM (
                SELECT host, severity, target, labels, kept, numbered, max(since_start) AS since_start, map_agg(identity, bytes) AS sizes
                FROM (
                    {0})
                GROUP BY host, severity, target, labels, kept, numbered,
                    greatest(since_start + {1} - 1, 0) / {1}, least((since_start + {2} - 1) / {1}, {3}))""", lines, ends.step(), tallying.width(), ends.count() - 1);
        EventRows rows = new EventRows();
        runner.accept(statement, row -> {
            countRow();
            each.accept(new Tally(
                    rows.example(row, TimeUnit.MILLISECONDS.toNanos(ends.start() + row.getLong(7))),
                    row.getLong(8),
                    row.getLong(9)));
        });
    }

    /** Those that could become one of these labels. */
    private static Sql onlyAttributes(Set<String> labels) {
        Set<String> names = new TreeSet<>(labels);
        labels.forEach(label -> names.add(label.replaceFirst(Line.CLASH_SUFFIX + "$", "")));
        return Sql.of(
                "map_filter(attributes, (name, value) -> {0})",
                SeriesFilters.oneOf(Sql.of("regexp_replace(name, '[^A-Za-z0-9_]', '_')"), names, true));
    }

    @Override
    public void streams(EventSearch search, Period period, Consumer<Event> each) {
        Sql statement = Sql.of("""
            SELECT host, severity, target, json_format(CAST(labels AS json)), {1}, numbered
            FROM (
                SELECT DISTINCT host, severity, target, labels, agent_id <> '' AS numbered
                FROM logs_raw
                WHERE {0})""", where(search, List.of(period)), "{}");
        EventRows rows = new EventRows();
        runner.accept(statement, row -> {
            countRow();
            each.accept(rows.example(row, period.fromNanos()));
        });
    }

    private Sql where(EventSearch search, List<Period> periods) {
        return EventFilter.of(context.tenant(), search, periods);
    }
}
