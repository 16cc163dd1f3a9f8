package io.tarn.gateway.sql;

import io.tarn.gateway.plan.WindowFunction;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Set;

/**
 * A column of a window's summary, with how it is made from samples and how it merges across slices. A slice is the
 * samples that lie in the same windows.
 */
enum Part {
    SAMPLES(Sql.of("count(*)"), Sql.of("sum(samples)")),
    TOTAL(Sql.of("sum(value)"), Sql.of("sum(total)")),
    MAGNITUDE(Sql.of("sum(IF(is_finite(value), abs(value), 0))"), Sql.of("sum(magnitude)")),
    WHOLE(Sql.of("bool_and(value = floor(value))"), Sql.of("bool_and(whole)")),
    LOWEST(Sql.of("min(value)"), Sql.of("min(lowest)")),
    HIGHEST(Sql.of("max(value)"), Sql.of("max(highest)")),
    FIRST_MILLIS(Sql.of("min(millis)"), Sql.of("min(first_millis)")),
    FIRST_VALUE(Sql.of("min_by(value, millis)"), Sql.of("min_by(first_value, first_millis)")),
    LAST_MILLIS(Sql.of("max(millis)"), Sql.of("max(last_millis)")),
    LAST_VALUE(Sql.of("max_by(value, millis)"), Sql.of("max_by(last_value, last_millis)")),
    LAST_START(Sql.of("max_by(start_time, millis)"), Sql.of("max_by(last_start, last_millis)")),
    DELTAS(Sql.of("count_if(delta)"), Sql.of("sum(deltas)")),
    DELTA_TOTAL(Sql.of("sum(IF(delta, value, 0))"), Sql.of("sum(delta_total)")),

    /** A reset counts in the windows that also hold the sample before it. */
    RESETS(Sql.of("count(*)"), Sql.of("sum(IF(step <= last_reset_step, resets, 0))")),
    RESET_SUM(Sql.of("sum(previous_value)"), Sql.of("sum(IF(step <= last_reset_step, reset_sum, 0))"));

    @SuppressWarnings("ImmutableEnumChecker") // Sql is immutable.
    private final Sql ofSamples;

    @SuppressWarnings("ImmutableEnumChecker")
    private final Sql ofSlices;

    Part(Sql ofSamples, Sql ofSlices) {
        this.ofSamples = ofSamples;
        this.ofSlices = ofSlices;
    }

    /** Only these are computed, since each costs time for every sample. */
    static Set<Part> neededFor(WindowFunction function) {
        return switch (function) {
            case INSTANT, TIMESTAMP, LAST_OVER_TIME -> EnumSet.of(SAMPLES, LAST_MILLIS, LAST_VALUE);
            case FIRST_OVER_TIME -> EnumSet.of(SAMPLES, FIRST_MILLIS, FIRST_VALUE);
            case DELTA -> EnumSet.of(SAMPLES, FIRST_MILLIS, FIRST_VALUE, LAST_MILLIS, LAST_VALUE);
            case RATE, INCREASE ->
                EnumSet.of(
                        SAMPLES,
                        FIRST_MILLIS,
                        FIRST_VALUE,
                        LAST_MILLIS,
                        LAST_VALUE,
                        LAST_START,
                        DELTAS,
                        DELTA_TOTAL,
                        RESET_SUM);
            case RESETS -> EnumSet.of(SAMPLES, LAST_MILLIS, LAST_VALUE, LAST_START, DELTAS, RESETS);
            case COUNT_OVER_TIME, PRESENT_OVER_TIME -> EnumSet.of(SAMPLES);
            case SUM_OVER_TIME, AVG_OVER_TIME -> EnumSet.of(SAMPLES, TOTAL, MAGNITUDE, WHOLE);
            case MIN_OVER_TIME -> EnumSet.of(SAMPLES, LOWEST);
            case MAX_OVER_TIME -> EnumSet.of(SAMPLES, HIGHEST);
        };
    }

    String column() {
        return name().toLowerCase(Locale.ROOT);
    }

    Sql ofSamples() {
        return Sql.of("{0} AS {1}", ofSamples, Sql.name(column()));
    }

    Sql ofSlices() {
        return Sql.of("{0} AS {1}", ofSlices, Sql.name(column()));
    }
}
