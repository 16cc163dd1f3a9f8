package io.tarn.gateway.sql;

import io.tarn.gateway.plan.WindowFunction;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Set;

/**
 * A column of a summary: what it is for one sample, what for a row of a rollup table, and how it merges. Either of the
 * two is called a piece, and so is a run of samples, for which {@link RunSql#partOf} gives the columns.
 */
enum Part {
    SAMPLES(Sql.of("BIGINT '1'"), Sql.of("samples"), Sql.of("sum(samples)")),
    TOTAL(Sql.of("value"), Sql.of("total"), Sql.of("sum(total)")),
    /** At least the sum of the finite samples' sizes. */
    MAGNITUDE(Sql.of("IF(is_finite(value), abs(value), 0)"), Sql.of("""
            CASE WHEN NOT (is_finite(lowest) AND is_finite(highest)) THEN 0
                WHEN lowest >= 0 OR highest <= 0 THEN abs(total)
                ELSE samples * greatest(-lowest, highest) END"""), Sql.of("sum(magnitude)")),
    WHOLE(Sql.of("value = floor(value)"), Sql.FALSE, Sql.of("bool_and(whole)")),
    LOWEST(Sql.of("value"), Sql.of("lowest"), Sql.of("min(lowest)")),
    HIGHEST(Sql.of("value"), Sql.of("highest"), Sql.of("max(highest)")),
    FIRST_MILLIS(Sql.of("millis"), Sql.of("start_millis + first_offset"), Sql.of("min(first_millis)")),
    FIRST_VALUE(Sql.of("value"), Sql.of("first_value"), Sql.of("min_by(first_value, first_millis)")),
    LAST_MILLIS(Sql.of("millis"), Sql.of("start_millis + last_offset"), Sql.of("max(last_millis)")),
    LAST_VALUE(Sql.of("value"), Sql.of("last_value"), Sql.of("max_by(last_value, last_millis)")),
    /** In Unix milliseconds. */
    LAST_START(Sql.of("start_millis"), RunSql.millisOf("last_start"), Sql.of("max_by(last_start, last_millis)")),
    DELTAS(Sql.of("IF(delta, BIGINT '1', 0)"), Sql.of("deltas"), Sql.of("sum(deltas)")),
    /** It counts only where every sample is a delta. */
    DELTA_TOTAL(Sql.of("IF(delta, value, 0)"), Sql.of("IF(deltas > 0, total, 0)"), Sql.of("sum(delta_total)")),
    RESETS(Sql.of("BIGINT '0'"), Sql.of("resets"), Sql.of("sum(resets)")),
    RESET_SUM(Sql.of("0e0"), Sql.of("reset_sum"), Sql.of("sum(reset_sum)"));

    @SuppressWarnings("ImmutableEnumChecker") // Sql is immutable.
    private final Sql ofSample;

    @SuppressWarnings("ImmutableEnumChecker")
    private final Sql ofBucket;

    @SuppressWarnings("ImmutableEnumChecker")
    private final Sql merged;

    Part(Sql ofSample, Sql ofBucket, Sql merged) {
        this.ofSample = ofSample;
        this.ofBucket = ofBucket;
        this.merged = merged;
    }

    /** Only these are computed, since each costs time for every piece. */
    static Set<Part> neededFor(WindowFunction function) {
        return switch (function) {
            case INSTANT, TIMESTAMP, LAST_OVER_TIME -> EnumSet.of(SAMPLES, LAST_MILLIS, LAST_VALUE);
            case FIRST_OVER_TIME -> EnumSet.of(SAMPLES, FIRST_MILLIS, FIRST_VALUE);
            case DELTA -> EnumSet.of(SAMPLES, FIRST_MILLIS, FIRST_VALUE, LAST_MILLIS, LAST_VALUE);
            case RATE, INCREASE ->
                EnumSet.of(
                        SAMPLES,
                        LOWEST,
                        FIRST_MILLIS,
                        FIRST_VALUE,
                        LAST_MILLIS,
                        LAST_VALUE,
                        LAST_START,
                        DELTAS,
                        DELTA_TOTAL,
                        RESET_SUM);
            case RESETS ->
                EnumSet.of(SAMPLES, FIRST_VALUE, FIRST_MILLIS, LAST_MILLIS, LAST_VALUE, LAST_START, DELTAS, RESETS);
            case COUNT_OVER_TIME, PRESENT_OVER_TIME -> EnumSet.of(SAMPLES);
            case SUM_OVER_TIME, AVG_OVER_TIME -> EnumSet.of(SAMPLES, TOTAL, MAGNITUDE, WHOLE);
            case MIN_OVER_TIME -> EnumSet.of(SAMPLES, LOWEST);
            case MAX_OVER_TIME -> EnumSet.of(SAMPLES, HIGHEST);
        };
    }

    /** Whether the parts depend on resets, which also happen between one piece and the next. */
    static boolean countResets(Set<Part> parts) {
        return parts.contains(DELTAS);
    }

    String column() {
        return name().toLowerCase(Locale.ROOT);
    }

    Sql as(Sql value) {
        return Sql.of("{0} AS {1}", value, Sql.name(column()));
    }

    Sql ofSample() {
        return as(ofSample);
    }

    Sql ofBucket() {
        return as(ofBucket);
    }

    Sql merged() {
        return as(merged);
    }
}
