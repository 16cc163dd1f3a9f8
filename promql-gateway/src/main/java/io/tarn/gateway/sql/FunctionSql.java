package io.tarn.gateway.sql;

import io.tarn.gateway.plan.Scan;
import io.tarn.gateway.plan.WindowFunction;
import io.tarn.iceberg.samples.Summary;

/**
 * The stages from {@code windows} to {@code results}: a {@code value} for each series and step. The value is NULL where
 * rounding may have spoiled a sum, and the gateway then works that step out from the samples.
 */
final class FunctionSql {
    /** The sum in a row of {@code windows}, or NULL. */
    static final Sql CHECKED_TOTAL = checkedSum(Sql.of("total"), Sql.of("magnitude"), Sql.of("whole"));

    private FunctionSql() {}

    /** SQL adds without compensation. That is safe unless the terms nearly cancel or overflow, and exact for whole numbers. */
    static Sql checkedSum(Sql sum, Sql magnitude, Sql whole) {
        return Sql.of(
                "IF(is_infinite({1}) OR (abs({0}) < {3} * {1} AND NOT ({2} AND {1} < 9e15)), NULL, {0})",
                sum, magnitude, whole, Summary.CANCELLATION);
    }

    static void addResults(Stages stages, Scan scan) {
        Sql live = Sql.of("last_value IS NOT NULL");
        stages.add(
                "results",
                switch (scan.function()) {
                    case INSTANT, LAST_OVER_TIME -> results(Sql.of("last_value"), live);
                    case TIMESTAMP -> results(Sql.of("last_millis / 1e3"), live);
                    case FIRST_OVER_TIME -> results(Sql.of("first_value"), Sql.TRUE);
                    case COUNT_OVER_TIME -> results(Sql.of("CAST(samples AS double)"), Sql.TRUE);
                    case PRESENT_OVER_TIME -> results(Sql.of("1e0"), Sql.TRUE);
                    case SUM_OVER_TIME -> results(CHECKED_TOTAL, Sql.TRUE);
                    case AVG_OVER_TIME -> results(Sql.of("{0} / samples", CHECKED_TOTAL), Sql.TRUE);
                    case MIN_OVER_TIME -> results(Sql.of("lowest"), Sql.TRUE);
                    case MAX_OVER_TIME -> results(Sql.of("highest"), Sql.TRUE);
                    case RESETS -> results(Sql.of("CAST(IF(deltas = samples, 0, resets) AS double)"), Sql.TRUE);
                    case RATE, INCREASE, DELTA -> extrapolated(stages, scan);
                });
    }

    private static Sql results(Sql value, Sql condition) {
        return Sql.of("SELECT series_hi, series_lo, step, {0} AS value\nFROM windows\nWHERE {1}", value, condition);
    }

    /** The arithmetic of the evaluator's {@code Rates}, in the same order. */
    private static Sql extrapolated(Stages stages, Scan scan) {
        boolean counter = scan.function() != WindowFunction.DELTA;
        stages.add(
                "spans",
                Sql.of(
                        """
                SELECT *,
                    last_value - first_value{3} AS change,
                    (last_millis - first_millis) / 1e3 AS covered,
                    (last_millis - first_millis) / 1e3 / (samples - 1) AS spacing,
                    (first_millis - ({0} + step * {2})) / 1e3 AS gap_before,
                    ({1} + step * {2} - last_millis) / 1e3 AS gap_after
                FROM windows
                WHERE samples > 1{4}""",
                        scan.after(),
                        scan.ends().start(),
                        scan.ends().step(),
                        counter ? Sql.of(" + reset_sum") : Sql.of(""),
                        counter ? Sql.of(" OR deltas = samples") : Sql.of("")));
        stages.add("reaches", Sql.of("""
                SELECT *,
                    IF(gap_before >= spacing * 1.1e0, spacing / 2, gap_before) AS reach_before,
                    IF(gap_after >= spacing * 1.1e0, spacing / 2, gap_after) AS reach_after,
                    covered * (first_value / change) AS since_zero
                FROM spans"""));
        Sql before = counter
                ? Sql.of("IF(change > 0 AND first_value >= 0 AND since_zero < reach_before, since_zero, reach_before)")
                : Sql.of("reach_before");
        Sql perSecond = scan.function() == WindowFunction.RATE ? Sql.of(" / ({0} / 1e3)", scan.width()) : Sql.of("");
        Sql value = Sql.of("change * ((covered + {0} + reach_after) / covered{1})", before, perSecond);
        // As Summary.increaseMayHaveCancelled.
        Sql checked = Sql.of(
                "CASE WHEN lowest < 0 AND abs(IF(deltas = samples, delta_total, change)) < {2} * samples * -lowest THEN NULL\n    WHEN deltas = samples THEN delta_total{0}\n    ELSE {1} END",
                perSecond, value, Summary.CANCELLATION);
        return Sql.of("SELECT *,\n    {0} AS value\nFROM reaches", counter ? checked : value);
    }
}
