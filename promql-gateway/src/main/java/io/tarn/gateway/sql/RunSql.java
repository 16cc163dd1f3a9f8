package io.tarn.gateway.sql;

import io.tarn.config.Tier;
import io.tarn.gateway.plan.WindowFunction;

/**
 * The stages from stored samples to runs. A run is a row with consecutive samples of one series in parallel arrays, in
 * time order and without repeats. Compacted files are in that order already, so checking an array is much cheaper than
 * having Trino group and sort the rows.
 *
 * <ul>
 *   <li>{@code times}: Unix milliseconds, as doubles so that {@code width_bucket} can search them.
 *   <li>{@code readings}: the values. Only instant selectors see stale markers, which are NULL.
 *   <li>{@code starts} and {@code is_delta}: only for functions that count resets, and NULL if no sample has one.
 * </ul>
 */
final class RunSql {
    /** The time that a run of a long range covers at most, unless one window covers more. It bounds the arrays. */
    static final long USUAL_MILLIS = 6 * Tier.HOUR.millis();

    private RunSql() {}

    /**
     * Ends with the stage {@code runs}.
     *
     * @param key an expression of {@code millis} that is equal for the samples of one run
     */
    static Stages stages(WindowFunction function, Sql condition, Sql key) {
        boolean counter = Part.countResets(Part.neededFor(function));
        Sql none = Sql.of("");
        return new Stages()
                .add("stored_rows", Sql.of("""
                        SELECT series_hi, series_lo, {0} AS millis, value, {1} AS start_millis, delta
                        FROM samples
                        WHERE {2}""", TimeRange.MILLIS, millisOf("start_time"), condition))
                // The aggregates of one group receive its rows in the same order, so their arrays are parallel.
                .add(
                        "collected",
                        Sql.of(
                                """
                        SELECT series_hi, series_lo, {0} AS run,
                            array_agg(CAST(millis AS double)){1} AS times,
                            array_agg(value){1} AS readings{2}
                        FROM stored_rows
                        GROUP BY 1, 2, 3""",
                                key,
                                function.isInstant() ? none : Sql.of(" FILTER (WHERE value IS NOT NULL)"),
                                counter ? Sql.of("""
                                ,
                                array_agg(CAST(millis AS double)) FILTER (WHERE start_millis IS NOT NULL) AS start_times,
                                array_agg(start_millis) FILTER (WHERE start_millis IS NOT NULL) AS starts,
                                array_agg(CAST(millis AS double)) FILTER (WHERE delta) AS delta_times""") : none))
                .add("checked", Sql.of("""
                        SELECT *,
                            reduce(times, -infinity(), (earlier, t) -> IF(t > earlier, t, infinity()), t -> is_finite(t))
                                AS in_order
                        FROM collected
                        WHERE times IS NOT NULL"""))
                .add("indexed", Sql.of("""
                        SELECT *, IF(in_order, times, array_sort(array_distinct(times))) AS sorted_times,
                            IF(NOT in_order, multimap_from_entries(zip(times, readings))) AS readings_at{0}
                        FROM checked""", counter ? Sql.of("""
                                ,
                                IF(NOT (in_order AND start_times = times), multimap_from_entries(zip(start_times, starts)))
                                    AS starts_at,
                                multimap_from_entries(zip(delta_times, delta_times)) AS deltas_at""") : none))
                .add("runs", Sql.of("""
                        SELECT series_hi, series_lo, run, sorted_times AS times,
                            IF(in_order, readings,
                                transform(sorted_times, t -> array_max(filter(readings_at[t], v -> v IS NOT NULL)))) AS readings{0}
                        FROM indexed""", counter ? Sql.of("""
                                ,
                                IF(starts_at IS NULL, starts,
                                    transform(sorted_times, t -> array_max(element_at(starts_at, t)))) AS starts,
                                IF(deltas_at IS NOT NULL,
                                    transform(sorted_times, t -> element_at(deltas_at, t) IS NOT NULL)) AS is_delta""") : none));
    }

    /**
     * A stage of runs with the array {@code drops}: the previous value for each sample that follows a counter reset, and
     * NULL for the others. The array itself is NULL if the run never falls, restarts, or has a NaN or a delta.
     */
    static Sql withDrops(Sql runs) {
        return Sql.of("""
                SELECT *,
                    IF(is_delta IS NOT NULL OR cardinality(array_distinct(starts)) > 1
                            OR reduce(readings, -infinity(), (earlier, v) -> IF(v >= earlier, v, nan()), v -> is_nan(v)),
                        zip_with(
                            zip_with(
                                zip_with(readings, {1}, (v, earlier) -> v < earlier),
                                zip_with(
                                    coalesce(zip_with(starts, {2}, (s, earlier) -> s <> earlier), ARRAY[]),
                                    coalesce(is_delta, ARRAY[]),
                                    (restarted, delta) -> restarted OR delta),
                                (fell, began) -> fell OR began),
                            {1},
                            (is_reset, earlier) -> IF(is_reset, earlier))) AS drops
                FROM {0}""", runs, shifted("readings", "double"), shifted("starts", "bigint"));
    }

    /** A part of the samples at the positions {@code low} to {@code high}. A counter's run must have {@code drops}. */
    static Sql partOf(Part part, boolean counter) {
        Sql readings = Sql.of("slice(readings, low, high - low + 1)");
        Sql deltas = Sql.of("slice(is_delta, low, high - low + 1)");
        Sql drops = Sql.of("slice(drops, low + 1, high - low)");
        Sql lowest = Sql.of("array_min({0})", readings);
        return switch (part) {
            case SAMPLES -> Sql.of("high - low + 1");
            case TOTAL -> sum(readings, Sql.of("v"));
            case MAGNITUDE -> sum(readings, Sql.of("IF(is_finite(v), abs(v), 0)"));
            case WHOLE -> Sql.of("all_match({0}, v -> v = floor(v))", readings);
            case LOWEST -> counter ? Sql.of("IF(drops IS NULL, readings[low], {0})", lowest) : lowest;
            case HIGHEST -> Sql.of("array_max({0})", readings);
            case FIRST_MILLIS -> Sql.of("CAST(times[low] AS bigint)");
            case FIRST_VALUE -> Sql.of("readings[low]");
            case LAST_MILLIS -> Sql.of("CAST(times[high] AS bigint)");
            case LAST_VALUE -> Sql.of("readings[high]");
            case LAST_START -> Sql.of("starts[high]");
            case DELTAS -> Sql.of("coalesce(cardinality(filter({0}, delta -> delta)), 0)", deltas);
            case DELTA_TOTAL ->
                Sql.of(
                        "IF(is_delta IS NULL, 0, {0})",
                        sum(
                                Sql.of("zip_with({0}, {1}, (delta, v) -> IF(delta, v, 0))", deltas, readings),
                                Sql.of("v")));
            case RESETS -> Sql.of("coalesce(cardinality(filter({0}, v -> v IS NOT NULL)), 0)", drops);
            case RESET_SUM -> Sql.of("IF(drops IS NULL, 0, {0})", sum(drops, Sql.of("coalesce(v, 0)")));
        };
    }

    /** Adds up a term of each element {@code v}. */
    private static Sql sum(Sql array, Sql term) {
        return Sql.of("reduce({0}, 0e0, (s, v) -> s + {1}, s -> s)", array, term);
    }

    /** A timestamp column in Unix milliseconds. */
    static Sql millisOf(String column) {
        return Sql.of("CAST(to_unixtime({0}) * 1000 AS bigint)", Sql.name(column));
    }

    /** Has at each position the element before it. */
    private static Sql shifted(String array, String type) {
        return Sql.of("concat(ARRAY[CAST(NULL AS {1})], trim_array({0}, 1))", Sql.name(array), Sql.name(type));
    }
}
