package io.tarn.gateway.sql;

import io.tarn.gateway.plan.Grid;
import io.tarn.gateway.plan.Scan;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** The stages from stored samples to {@code windows}: a row of {@link Part}s for each series and step that has samples. */
final class WindowSql {
    private WindowSql() {}

    /** Samples count only within {@code range}, which may end before the last window does. */
    static Stages stages(Scan scan, SeriesFilter filter, TimeRange range) {
        Set<Part> parts = Part.neededFor(scan.function());
        boolean counter = parts.contains(Part.DELTAS);
        Stages stages = new Stages().add("points", points(scan, filter, range, counter));
        if (counter) {
            stages.add("pairs", Sql.of("""
                    SELECT *,
                        lag(millis) OVER in_order AS previous_millis,
                        lag(value) OVER in_order AS previous_value,
                        lag(start_time) OVER in_order AS previous_start
                    FROM points
                    WINDOW in_order AS (PARTITION BY series_hi, series_lo ORDER BY millis)"""));
        }
        return stages.add("slices", slices(scan, parts, counter))
                .add(
                        "windows",
                        Sql.of(
                                """
                SELECT series_hi, series_lo, step,
                    {0}
                FROM slices CROSS JOIN UNNEST(sequence(first_step, last_step)) AS steps (step)
                GROUP BY series_hi, series_lo, step""",
                                Sql.join(
                                        ",\n",
                                        parts.stream().map(Part::ofSlices).toList())));
    }

    /** One row for each series and millisecond. Only instant selectors see stale markers, whose value is NULL. */
    private static Sql points(Scan scan, SeriesFilter filter, TimeRange range, boolean counter) {

        return Sql.of(
                """
                SELECT series_hi, series_lo, {0} AS millis, max(value) AS value{1}
                FROM samples
                WHERE {2}
                GROUP BY 1, 2, 3
                {3}""",
                TimeRange.MILLIS,
                counter ? Sql.of(",\n    max(start_time) AS start_time, bool_or(delta) AS delta") : Sql.of(""),
                filter.onWindows(scan.selection(), range),
                scan.function().isInstant() ? Sql.of("") : Sql.of("HAVING max(value) IS NOT NULL"));
    }

    private static Sql slices(Scan scan, Set<Part> parts, boolean counter) {
        Grid ends = scan.ends();
        // Division rounds towards zero, which greatest() makes harmless for the first step.
        List<Sql> columns = new ArrayList<>(List.of(
                Sql.of("greatest(0, (millis - {0}) / {1}) AS first_step", ends.start() - ends.step() + 1, ends.step()),
                Sql.of("{0} AS last_step", lastStep(scan, Sql.of("millis")))));
        if (counter) {
            columns.add(Sql.of(
                    "IF(previous_millis IS NOT NULL AND (value < previous_value OR delta OR start_time <> previous_start),\n    {0}) AS last_reset_step",
                    lastStep(scan, Sql.of("previous_millis"))));
        }
        List<Integer> keys =
                IntStream.rangeClosed(1, 2 + columns.size()).boxed().toList();
        parts.forEach(part -> columns.add(part.ofSamples()));
        return Sql.of("""
                SELECT series_hi, series_lo,
                    {0}
                FROM {1}
                GROUP BY {2}""", Sql.join(",\n", columns), Sql.name(counter ? "pairs" : "points"), keys);
    }

    /** The last window that holds a sample of this time. */
    private static Sql lastStep(Scan scan, Sql millis) {
        return Sql.of(
                "least({0}, ({1} - {2}) / {3})",
                scan.ends().count() - 1, millis, scan.after() + 1, scan.ends().step());
    }
}
