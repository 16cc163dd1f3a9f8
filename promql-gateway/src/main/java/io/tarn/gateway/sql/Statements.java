package io.tarn.gateway.sql;

import io.tarn.config.Tier;
import io.tarn.gateway.plan.Reduction;
import io.tarn.gateway.plan.Scan;
import io.tarn.gateway.plan.Selection;
import io.tarn.gateway.plan.Stretch;
import io.tarn.gateway.syntax.Grouping;
import java.util.ArrayList;
import java.util.List;

/**
 * The statements that read samples. The driver buffers rows as fast as they come, so each statement counts what it
 * would return in a column {@code size}, and withholds it if that is more than a query may hold.
 */
final class Statements {
    /** Trino's {@code sequence} gives no more. */
    static final int MAX_STEPS = 10_000;

    /** A row of {@link #valuesAndCrowds} lists one more than this at most. */
    static final int MAX_CROWDED = 1000;

    private Statements() {}

    /** A row for each series or group: its labels, and its steps' times and values. */
    static Sql values(Scan scan, SeriesFilter filter, List<Stretch> stretches, long maxPoints) {
        return values(scan, filter, WindowSql.stages(scan, filter, TimeRange.of(scan), stretches), false, maxPoints);
    }

    /** From the stages of {@link LeadInSql}. A row also has the ids of its {@code crowded} series, which spoil it. */
    static Sql valuesAndCrowds(Scan scan, SeriesFilter filter, Stages windows, long maxPoints) {
        return values(scan, filter, windows, true, maxPoints);
    }

    private static Sql values(Scan scan, SeriesFilter filter, Stages stages, boolean crowds, long maxPoints) {
        TimeRange range = TimeRange.of(scan);
        Sql none = Sql.of("");
        FunctionSql.addResults(stages, scan);
        stages.add(
                "matched",
                filter.matched(
                        range,
                        scan.reduction()
                                .map(reduction -> groupOf(reduction.grouping()))
                                .orElse(SeriesFilter.ALL_LABELS)));
        stages.add(
                "labeled",
                scan.reduction()
                        .map(reduction -> Sql.of(
                                """
                        SELECT labels, step, max(not_a_counter) AS not_a_counter,
                            IF(count(value) = count(*), {0}) AS value{1}
                        FROM results JOIN matched USING (series_hi, series_lo)
                        GROUP BY labels, step""",
                                reduce(reduction.operator()),
                                crowds
                                        ? Sql.of(",\n    array_agg(series_hi) FILTER (WHERE crowded) AS crowded")
                                        : none))
                        .orElse(Sql.of("""
                        SELECT labels, step, not_a_counter, value{0}
                                FROM results JOIN matched USING (series_hi, series_lo)""", crowds ? Sql.of(", IF(crowded, ARRAY[series_hi]) AS crowded") : none)));
        return stages.then(Sql.of(
                """
                SELECT labels, max(not_a_counter) AS not_a_counter,
                    sum(count(*)) OVER () AS size,
                    IF(sum(count(*)) OVER () <= {0}, array_agg({1} + step * {2} ORDER BY step)) AS millis,
                    IF(sum(count(*)) OVER () <= {0}, array_agg(value ORDER BY step)) AS value{3}
                FROM labeled
                GROUP BY labels""",
                maxPoints,
                scan.ends().start(),
                scan.ends().step(),
                crowds
                        ? Sql.of(
                                ",\n    slice(array_distinct(flatten(array_agg(crowded))), 1, {0}) AS crowded",
                                MAX_CROWDED + 1)
                        : none));
    }

    private static Sql groupOf(Grouping grouping) {
        List<String> listed = new ArrayList<>(grouping.labels());
        if (grouping.without()) {
            return listed.isEmpty()
                    ? Sql.of("labels")
                    : Sql.of("map_filter(labels, (name, text) -> name NOT IN ({0}))", listed);
        }
        return listed.isEmpty()
                ? Sql.of("MAP()")
                : Sql.of(
                        "MAP(ARRAY[{0}], ARRAY[{1}])",
                        listed, listed.stream().map(SeriesFilter::valueOf).toList());
    }

    private static Sql reduce(Reduction.Operator operator) {
        Sql sum = FunctionSql.checkedSum(
                Sql.of("sum(value)"),
                Sql.of("sum(IF(is_finite(value), abs(value), 0))"),
                Sql.of("bool_and(value = floor(value))"));
        return switch (operator) {
            case SUM -> sum;
            case AVG -> Sql.of("{0} / count(*)", sum);
            case MIN -> Sql.of("min(value)");
            case MAX -> Sql.of("max(value)");
            case COUNT -> Sql.of("CAST(count(*) AS double)");
        };
    }

    /** A row for each series and step: the summary of the window's samples up to a time, and whether rounding may have spoiled its sum. */
    static Sql summaries(Scan scan, SeriesFilter filter, List<Stretch> stretches, long untilMillis) {
        TimeRange range = TimeRange.of(scan.selection().upTo(untilMillis));
        List<Sql> columns = new ArrayList<>();
        for (Part part : Part.neededFor(scan.function())) {
            columns.add(
                    part == Part.TOTAL
                            ? Sql.of("total, {0} IS NULL AS unsure", FunctionSql.CHECKED_TOTAL)
                            : Sql.name(part.column()));
        }
        return WindowSql.stages(scan, filter, range, stretches)
                .add("matched", filter.matched(range, SeriesFilter.ALL_LABELS))
                .then(Sql.of(
                        "SELECT labels, step, {0}\nFROM windows JOIN matched USING (series_hi, series_lo)", columns));
    }

    /**
     * Samples as they are stored, repeats included, and the first and last of some buckets. A series' rows, each of one day
     * at most, follow one another. A row's samples are in no certain order. Their times, each as the gap from the one
     * before, and their values are JSON arrays sent as text, which Trino and its driver handle far faster than SQL arrays.
     */
    static Sql samples(
            Selection selection, SeriesFilter filter, TimeRange range, List<Stretch> standIns, long maxSamples) {
        List<Sql> tables = new ArrayList<>(List.of(Sql.of(
                """
            SELECT series_hi, series_lo, {0} AS millis, value, delta,
                CAST(to_unixtime(start_time) * 1000 AS bigint) AS start_millis
            FROM samples
            WHERE {1}""",
                TimeRange.MILLIS,
                Sql.and(List.of(filter.onPoints(range), SeriesFilter.inWindows(selection, TimeRange.MILLIS))))));
        standIns.forEach(stretch -> tables.add(edges(selection, filter, range, stretch)));
        return new Stages()
                .add("points", Sql.join("\nUNION ALL\n", tables))
                .add("runs", Sql.of("""
                        SELECT series_hi, series_lo, start_millis, delta, min(millis) AS first_millis,
                            array_agg(millis) AS times, array_agg(value) AS readings
                        FROM points
                        GROUP BY series_hi, series_lo, start_millis, delta, millis / 86400000"""))
                .add("packed", Sql.of("""
                        SELECT series_hi, series_lo, start_millis, delta, first_millis, cardinality(times) AS samples,
                            json_format(CAST(zip_with(times, ARRAY[BIGINT '0'] || trim_array(times, 1), (t, earlier) -> t - earlier)
                                AS json)) AS gaps,
                            json_format(CAST(readings AS json)) AS readings
                        FROM runs"""))
                .add("matched", filter.matched(range, SeriesFilter.ALL_LABELS))
                .then(Sql.of("""
                        SELECT labels, start_millis, delta, sum(samples) OVER () AS size,
                            IF(sum(samples) OVER () <= {0}, gaps) AS gaps,
                            IF(sum(samples) OVER () <= {0}, readings) AS readings
                        FROM packed JOIN matched USING (series_hi, series_lo)
                        ORDER BY series_hi, series_lo, first_millis""", maxSamples));
    }

    /** A bucket that ends stale also gives a marker at its end. */
    private static Sql edges(Selection selection, SeriesFilter filter, TimeRange range, Stretch stretch) {
        Tier tier = stretch.tier().orElseThrow();
        Selection widened =
                new Selection(selection.matchers(), selection.ends(), Math.max(selection.width(), 2 * tier.millis()));
        Sql millis = Sql.of("{0} + edge", TimeRange.MILLIS);
        return Sql.of(
                """
            SELECT series_hi, series_lo, {0} AS millis, value, delta,
                CAST(to_unixtime(start_time) * 1000 AS bigint) AS start_millis
            FROM {1} CROSS JOIN UNNEST(
                ARRAY[first_offset, last_offset, IF(ends_stale, {2})], ARRAY[first_value, last_value],
                ARRAY[first_delta, deltas = samples, FALSE], ARRAY[first_start, last_start])
                AS edges (edge, value, delta, start_time)
            WHERE {3}""",
                millis,
                Sql.name(tier.tableName()),
                tier.millis(),
                Sql.and(List.of(
                        filter.onRows(TimeRange.ofBuckets(stretch.span(), tier).onTime(), range),
                        Sql.of("{0} BETWEEN {1} AND {2}", millis, widened.after() + 1, range.untilMillis()),
                        SeriesFilter.inWindows(widened, millis))));
    }
}
