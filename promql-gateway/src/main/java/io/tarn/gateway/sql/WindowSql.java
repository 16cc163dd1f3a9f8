package io.tarn.gateway.sql;

import io.tarn.gateway.plan.Grid;
import io.tarn.gateway.plan.Scan;
import io.tarn.gateway.plan.Stretch;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The stages from stored rows to {@code windows}: a row of {@link Part}s for each series and step that has samples.
 * Pieces first merge into slices, which lie in the same windows, and each slice is then copied into those. Most scans that
 * read no rollups take the shorter way of {@link RawWindowSql}.
 */
final class WindowSql {
    /** Whether a counter began again between the previous piece and this one. */
    static final Sql IS_RESET =
            Sql.of("(first_value < previous_value OR first_delta OR first_start <> previous_start)");

    private WindowSql() {}

    /** Samples count only within {@code range}, which may end before the last window does. */
    static Stages stages(Scan scan, SeriesFilter filter, TimeRange range, List<Stretch> stretches) {
        Set<Part> parts = Part.neededFor(scan.function());
        PieceSql pieces = new PieceSql(scan, filter, range);
        if (RawWindowSql.suits(scan, stretches)) {
            return RawWindowSql.stages(scan, pieces.onSamples(stretches));
        }
        Stages stages = new Stages().add("pieces", pieces.of(stretches));
        if (scan.ends().count() == 1 || scan.width() <= scan.ends().step()) {
            Sql placed = Sql.of("SELECT *, {0} AS step\nFROM pieces", lastStep(scan, Sql.of("millis")));
            return isBucketPerWindow(scan, stretches)
                    ? stages.add("windows", placed)
                    : addDisjointWindows(stages.add("placed", placed), scan, parts);
        }
        if (Part.countResets(parts)) {
            stages.add("pairs", Sql.of("""
                    SELECT *, lag(millis) OVER in_order AS previous_millis,
                        lag(last_value) OVER in_order AS previous_value,
                        lag(last_start) OVER in_order AS previous_start
                    FROM pieces
                    WINDOW in_order AS (PARTITION BY series_hi, series_lo ORDER BY last_millis)"""));
        }
        return stages.add("slices", slices(scan, parts))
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
                                        parts.stream().map(WindowSql::ofSlices).toList())));
    }

    /** Each piece is in one window. A counter's windows have the columns of its pieces, for {@link LeadInSql}. */
    private static Stages addDisjointWindows(Stages stages, Scan scan, Set<Part> parts) {
        boolean counter = Part.countResets(parts);
        List<Sql> columns = new ArrayList<>();
        for (Part part : parts) {
            columns.add(
                    switch (part) {
                        case RESETS -> part.as(Sql.of("sum(resets + IF(is_reset, 1, 0))"));
                        case RESET_SUM -> part.as(Sql.of("sum(reset_sum + IF(is_reset, previous_value, 0))"));
                        default -> part.merged();
                    });
        }
        if (counter) {
            stages.add("pairs", Sql.of("""
                SELECT *, previous_millis > {1} + step * {2} AND {0} AS is_reset
                FROM (
                    SELECT *,
                        lag(last_millis) OVER in_order AS previous_millis,
                        lag(last_value) OVER in_order AS previous_value,
                        lag(last_start) OVER in_order AS previous_start
                    FROM placed
                    WINDOW in_order AS (PARTITION BY series_hi, series_lo ORDER BY last_millis))""", IS_RESET, scan.after(), scan.ends().step()));
            columns.add(Sql.of("""
                min_by(first_start, first_millis) AS first_start,
                min_by(first_delta, first_millis) AS first_delta,
                max(coalesce(prior_millis, previous_millis)) AS prior_millis"""));
        }
        return stages.add("windows", Sql.of("""
            SELECT series_hi, series_lo, step,
                {0}
            FROM {1}
            GROUP BY series_hi, series_lo, step""", Sql.join(",\n", columns), Sql.name(counter ? "pairs" : "placed")));
    }

    /** Then there is nothing to merge. */
    private static boolean isBucketPerWindow(Scan scan, List<Stretch> stretches) {
        Grid ends = scan.ends();
        return stretches.size() == 1
                && !stretches.get(0).patched()
                && stretches
                        .get(0)
                        .tier()
                        .filter(tier -> scan.width() <= tier.millis()
                                && ends.start() % tier.millis() == 0
                                && (ends.count() == 1 || ends.step() % tier.millis() == 0))
                        .isPresent();
    }

    private static Sql slices(Scan scan, Set<Part> parts) {
        boolean counter = Part.countResets(parts);
        List<Sql> columns = new ArrayList<>(List.of(
                Sql.of("{0} AS first_step", firstStep(scan, Sql.of("millis"))),
                Sql.of("{0} AS last_step", lastStep(scan, Sql.of("millis")))));
        if (counter) {
            columns.add(Sql.of(
                    "IF(previous_millis IS NOT NULL AND {0},\n    {1}) AS last_reset_step",
                    IS_RESET, lastStep(scan, Sql.of("previous_millis"))));
        }
        List<Integer> keys =
                IntStream.rangeClosed(1, 2 + columns.size()).boxed().toList();
        parts.forEach(part -> columns.add(part.merged()));
        if (counter) {
            columns.add(Sql.of("count(*) AS joints, sum(previous_value) AS joint_sum"));
        }
        return Sql.of("""
                SELECT series_hi, series_lo,
                    {0}
                FROM {1}
                GROUP BY {2}""", Sql.join(",\n", columns), Sql.name(counter ? "pairs" : "pieces"), keys);
    }

    /** A reset between two pieces counts in the windows that hold both. */
    private static Sql ofSlices(Part part) {
        return switch (part) {
            case RESETS -> part.as(Sql.of("sum(resets + IF(step <= last_reset_step, joints, 0))"));
            case RESET_SUM -> part.as(Sql.of("sum(reset_sum + IF(step <= last_reset_step, joint_sum, 0))"));
            default -> part.merged();
        };
    }

    /** The first window that ends at or after this time. Division rounds towards zero, which greatest() makes harmless. */
    static Sql firstStep(Scan scan, Sql millis) {
        Grid ends = scan.ends();
        return Sql.of("greatest(0, ({0} - {1}) / {2})", millis, ends.start() - ends.step() + 1, ends.step());
    }

    /** The last window that holds this time. */
    static Sql lastStep(Scan scan, Sql millis) {
        return Sql.of(
                "least({0}, ({1} - {2}) / {3})",
                scan.ends().count() - 1, millis, scan.after() + 1, scan.ends().step());
    }
}
