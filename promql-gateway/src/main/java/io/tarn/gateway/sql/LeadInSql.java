package io.tarn.gateway.sql;

import io.tarn.gateway.plan.LeadIn;
import io.tarn.gateway.plan.Scan;
import io.tarn.gateway.plan.Stretch;
import java.util.List;
import java.util.Set;

/** The stage {@code windows} for a {@link LeadIn}. Its rows are right unless one of them is {@code crowded}. */
final class LeadInSql {
    private static final Sql COLUMNS = Sql.of(
            "series_hi, series_lo, step, samples, first_millis, first_value, last_millis, last_value,\n    deltas, delta_total, lowest, reset_sum");

    private LeadInSql() {}

    static Stages stages(LeadIn leadIn, SeriesFilter filter, List<Stretch> stretches) {
        return new Stages().add("windows", windows(leadIn, filter, stretches));
    }

    /** The series that are known to be crowded are read from other stretches, in the plain way. */
    static Stages stages(
            LeadIn leadIn, SeriesFilter filter, List<Stretch> stretches, Set<Long> crowded, List<Stretch> plain) {
        Scan scan = leadIn.asked();
        return new Stages()
                .add(
                        "windows",
                        Sql.of(
                                """
                SELECT {2}, crowded FROM (
                    {0})
                UNION ALL
                SELECT {2}, FALSE FROM (
                    {1})""",
                                windows(leadIn, filter.withoutIds(crowded), stretches),
                                WindowSql.stages(scan, filter.withIds(crowded), TimeRange.of(scan), plain)
                                        .then(Sql.of("SELECT *\nFROM windows")),
                                COLUMNS));
    }

    /** A delta is a result by itself, also in a window that has no row here; so it counts as a crowd. */
    private static Sql windows(LeadIn leadIn, SeriesFilter filter, List<Stretch> stretches) {
        Scan scan = leadIn.asked();
        Sql nextStart = Sql.of("{0} + step * {1}", scan.after(), scan.ends().step());
        return WindowSql.stages(leadIn.steps(), filter, TimeRange.of(leadIn.steps()), stretches)
                .add("lead_ins", Sql.of("""
                        SELECT *,
                            lag(last_millis) OVER in_order AS previous_millis,
                            lag(last_value) OVER in_order AS previous_value,
                            lag(last_start) OVER in_order AS previous_start,
                            step < {1} AND coalesce(IF(deltas > 0, last_millis, prior_millis) > {0}, FALSE) AS crowded
                        FROM windows
                        WINDOW in_order AS (PARTITION BY series_hi, series_lo ORDER BY step)""", nextStart, scan.ends().count()))
                .then(Sql.of("""
                        SELECT series_hi, series_lo, step - 1 AS step,
                            samples + IF(is_led, 1, 0) AS samples,
                            IF(is_led, previous_millis, first_millis) AS first_millis,
                            IF(is_led, previous_value, first_value) AS first_value,
                            last_millis, last_value, deltas, delta_total,
                            IF(is_led AND previous_value < lowest, previous_value, lowest) AS lowest,
                            reset_sum + IF(is_led AND {0}, previous_value, 0) AS reset_sum,
                            crowded
                        FROM (SELECT *, previous_millis > {1} - {2} AS is_led FROM lead_ins)
                        WHERE step > 0 OR crowded""", WindowSql.IS_RESET, nextStart, scan.ends().step()));
    }
}
