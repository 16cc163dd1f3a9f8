package io.tarn.gateway.sql;

import io.tarn.wire.BatchRules;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** The times from one to another, both included, as conditions that prune files. */
record TimeRange(long fromMillis, long untilMillis) {
    /** The column {@code time} in Unix milliseconds. The cast rounds, which is exact for every year up to 9999. */
    static final Sql MILLIS = Sql.of("CAST(to_unixtime(time) * 1000 AS bigint)");

    private static final DateTimeFormatter TIMESTAMP = DateTimeFormatter.ofPattern(
                    "uuuu-MM-dd HH:mm:ss.SSS 'UTC'", Locale.ROOT)
            .withZone(ZoneOffset.UTC);
    private static final long MILLIS_PER_DAY = Duration.ofDays(1).toMillis();

    TimeRange {
        fromMillis = Math.max(fromMillis, BatchRules.FIRST_MILLIS);
        untilMillis = Math.min(untilMillis, BatchRules.LAST_MILLIS);
    }

    static TimeRange after(long afterMillis, long untilMillis) {
        return new TimeRange(afterMillis + 1, untilMillis);
    }

    boolean isEmpty() {
        return fromMillis > untilMillis;
    }

    Sql onTime() {
        return isEmpty()
                ? Sql.FALSE
                : Sql.of("time BETWEEN TIMESTAMP {0} AND TIMESTAMP {1}", timestamp(fromMillis), timestamp(untilMillis));
    }

    /** The days that the range touches. */
    Sql onDay() {
        return isEmpty() ? Sql.FALSE : Sql.of("day BETWEEN DATE {0} AND DATE {1}", day(fromMillis), day(untilMillis));
    }

    /** The days that it covers whole. */
    TimeRange wholeDays() {
        return new TimeRange(
                -Math.floorDiv(-fromMillis, MILLIS_PER_DAY) * MILLIS_PER_DAY,
                Math.floorDiv(untilMillis + 1, MILLIS_PER_DAY) * MILLIS_PER_DAY - 1);
    }

    /** What {@link #wholeDays} leaves over. */
    List<TimeRange> raggedEnds() {
        TimeRange whole = wholeDays();
        return whole.isEmpty()
                ? List.of(this)
                : Stream.of(
                                new TimeRange(fromMillis, whole.fromMillis - 1),
                                new TimeRange(whole.untilMillis + 1, untilMillis))
                        .filter(end -> !end.isEmpty())
                        .toList();
    }

    private static String timestamp(long millis) {
        return TIMESTAMP.format(Instant.ofEpochMilli(millis));
    }

    private static String day(long millis) {
        return LocalDate.ofEpochDay(Math.floorDiv(millis, MILLIS_PER_DAY)).toString();
    }
}
