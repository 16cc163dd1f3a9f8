package io.tarn.gateway.sql;

import io.tarn.config.Tier;
import io.tarn.gateway.plan.Scan;
import io.tarn.gateway.plan.Span;
import io.tarn.iceberg.tables.Partitioning;
import io.tarn.wire.BatchRules;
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

    TimeRange {
        // The bucket that ends with the first millisecond starts before it.
        fromMillis = Math.max(fromMillis, BatchRules.FIRST_MILLIS - Tier.DAY.millis());
        untilMillis = Math.min(untilMillis, BatchRules.LAST_MILLIS);
    }

    static TimeRange after(long afterMillis, long untilMillis) {
        return new TimeRange(afterMillis + 1, untilMillis);
    }

    static TimeRange of(Scan scan) {
        return after(scan.after(), scan.ends().end());
    }

    static TimeRange of(Span span) {
        return after(span.after(), span.until());
    }

    /** The starts of the buckets that end in a span. */
    static TimeRange ofBuckets(Span span, Tier tier) {
        return new TimeRange(tier.floor(span.after()), tier.floor(span.until()) - tier.millis());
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
        return new TimeRange(Tier.DAY.ceiling(fromMillis), Tier.DAY.floor(untilMillis + 1) - 1);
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

    static String day(long millis) {
        return LocalDate.ofEpochDay(Partitioning.DAY.of(millis)).toString();
    }
}
