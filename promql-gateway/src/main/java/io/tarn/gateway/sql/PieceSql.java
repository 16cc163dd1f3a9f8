package io.tarn.gateway.sql;

import io.tarn.config.Tier;
import io.tarn.gateway.plan.Scan;
import io.tarn.gateway.plan.Stretch;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.LongStream;

/**
 * The stage {@code pieces}: the samples and buckets of a scan's stretches, each with its {@link Part}s. A piece is in the
 * windows that hold its {@code millis}.
 */
final class PieceSql {
    private final Scan scan;
    private final SeriesFilter filter;
    private final TimeRange range;
    private final Set<Part> parts;

    /** Pieces count only within the range, which may end before the last window does. */
    PieceSql(Scan scan, SeriesFilter filter, TimeRange range) {
        this.scan = scan;
        this.filter = filter;
        this.range = range;
        this.parts = Part.neededFor(scan.function());
    }

    /** Beside buckets, each sample is a piece: there are mostly few, and Trino takes longer to plan runs than it saves. */
    Sql of(List<Stretch> stretches) {
        if (areRaw(stretches)) {
            return runs(stretches);
        }
        List<Sql> tables = new ArrayList<>();
        for (Tier tier : Tier.values()) {
            List<Stretch> own = stretches.stream()
                    .filter(stretch -> stretch.tier().equals(Optional.of(tier)))
                    .toList();
            List<Stretch> patched = own.stream().filter(Stretch::patched).toList();
            if (!own.isEmpty()) {
                tables.add(buckets(tier, own));
            }
            if (!patched.isEmpty()) {
                tables.add(Sql.of("{0}\nWHERE NOT EXISTS (\n    {1})", samples(patched), bucketAround(tier, patched)));
            }
        }
        List<Stretch> raw =
                stretches.stream().filter(stretch -> stretch.tier().isEmpty()).toList();
        if (!raw.isEmpty()) {
            tables.add(samples(raw));
        }
        return Sql.join("\nUNION ALL\n", tables);
    }

    static boolean areRaw(List<Stretch> stretches) {
        return stretches.stream().allMatch(stretch -> stretch.tier().isEmpty());
    }

    /** The condition on the table {@code samples}. */
    Sql onSamples(List<Stretch> stretches) {
        Sql times = Sql.or(stretches.stream()
                .map(stretch -> Sql.and(List.of(
                        TimeRange.of(stretch.span()).onTime(), share(stretch, Sql.of("{0} - 1", TimeRange.MILLIS)))))
                .toList());
        return Sql.and(
                List.of(filter.onRows(times, range), SeriesFilter.inWindows(scan.selection(), TimeRange.MILLIS)));
    }

    /** One row for each run of samples that lie in the same windows. */
    private Sql runs(List<Stretch> stretches) {
        boolean counter = Part.countResets(parts);
        Sql millis = Sql.of("millis");
        // No term falls as time passes, so the sum changes whenever one of them does.
        Sql key = Sql.of(
                "{0}\n    + {1}\n    + (millis - {2}) / {3}",
                WindowSql.firstStep(scan, millis),
                WindowSql.lastStep(scan, millis),
                scan.after() + 1,
                RunSql.USUAL_MILLIS);
        return RunSql.stages(scan.function(), onSamples(stretches), key)
                .then(Sql.of(
                        """
                        SELECT series_hi, series_lo, CAST(times[high] AS bigint) AS millis,
                            {0}{1}
                        FROM (
                            SELECT *, 1 AS low, cardinality(times) AS high
                            FROM (
                                {2}))""",
                        Sql.join(
                                ",\n",
                                parts.stream()
                                        .map(part -> part.as(RunSql.partOf(part, counter)))
                                        .toList()),
                        counter ? Sql.of("""
                                ,
                                starts[1] AS first_start, coalesce(is_delta[1], FALSE) AS first_delta,
                                CAST(element_at(times, -2) AS bigint) AS prior_millis""") : Sql.of(""),
                        counter ? RunSql.withDrops(Sql.name("runs")) : Sql.of("SELECT * FROM runs")));
    }

    /** One row for each series and millisecond. Only instant selectors see stale markers, whose value is NULL. */
    private Sql samples(List<Stretch> stretches) {
        boolean counter = Part.countResets(parts);
        return Sql.of(
                """
                SELECT series_hi, series_lo, millis,
                    {0}{1}
                FROM (
                    SELECT series_hi, series_lo, {2} AS millis, max(value) AS value{3}
                    FROM samples
                    WHERE {4}
                    GROUP BY 1, 2, 3
                    {5}) AS points""",
                Sql.join(",\n", parts.stream().map(Part::ofSample).toList()),
                counter
                        ? Sql.of(
                                ",\n    start_millis AS first_start, delta AS first_delta, CAST(NULL AS bigint) AS prior_millis")
                        : Sql.of(""),
                TimeRange.MILLIS,
                counter
                        ? Sql.of(
                                ",\n    max({0}) AS start_millis, bool_or(delta) AS delta",
                                RunSql.millisOf("start_time"))
                        : Sql.of(""),
                onSamples(stretches),
                scan.function().isInstant() ? Sql.of("") : Sql.of("HAVING max(value) IS NOT NULL"));
    }

    /** Where only the last sample matters, the bucket stands at that one's time. If it ends stale, it is a marker at its end. */
    private Sql buckets(Tier tier, List<Stretch> stretches) {
        boolean instant = scan.function().isInstant();
        Sql end = Sql.of("start_millis + {0}", tier.millis());
        Sql last = Sql.of("start_millis + last_offset");
        Sql millis = instant
                ? Sql.of("IF(ends_stale, {0}, {1})", end, last)
                : scan.function().needsOnlyLast() ? last : end;
        List<Sql> columns = instant
                ? List.of(
                        Part.SAMPLES.ofSample(),
                        Part.LAST_MILLIS.as(millis),
                        Part.LAST_VALUE.as(Sql.of("IF(NOT ends_stale, last_value)")))
                : parts.stream().map(Part::ofBucket).toList();
        return Sql.of(
                """
                SELECT series_hi, series_lo, {0} AS millis,
                    {1}{2}
                FROM (
                    {3})
                WHERE {4}""",
                millis,
                Sql.join(",\n", columns),
                Part.countResets(parts)
                        ? Sql.of(
                                ",\n    {0} AS first_start, first_delta, start_millis + prior_offset AS prior_millis",
                                RunSql.millisOf("first_start"))
                        : Sql.of(""),
                rows(tier, stretches),
                Sql.and(List.of(
                        instant ? Sql.TRUE : Sql.of("samples > 0"),
                        scan.function().needsOnlyLast() ? Sql.of("{0} > {1}", millis, scan.after()) : Sql.TRUE,
                        SeriesFilter.inWindows(scan.selection(), millis))));
    }

    private Sql rows(Tier tier, List<Stretch> stretches) {
        Sql times = Sql.or(stretches.stream()
                .map(stretch -> Sql.and(
                        List.of(TimeRange.ofBuckets(stretch.span(), tier).onTime(), share(stretch, TimeRange.MILLIS))))
                .toList());
        return Sql.of(
                "SELECT *, {0} AS start_millis\nFROM {1}\nWHERE {2}",
                TimeRange.MILLIS, Sql.name(tier.tableName()), filter.onRows(times, range));
    }

    /** A late sample between a bucket's first and last may be in it already. */
    private Sql bucketAround(Tier tier, List<Stretch> stretches) {
        return Sql.of("""
                SELECT 1 FROM (
                    {0}) AS stored
                WHERE stored.series_hi = points.series_hi AND stored.series_lo = points.series_lo
                    AND stored.start_millis = points.millis - 1 - (points.millis - {1}) % {2}
                    AND points.millis - stored.start_millis BETWEEN stored.first_offset AND stored.last_offset""", rows(tier, stretches), tier.floor(scan.after()) + 1, tier.millis());
    }

    /**
     * Whether a time is in the stretch's share. Both operands of each remainder are positive.
     *
     * @param millis from the start of a bucket to just before its end
     */
    private Sql share(Stretch stretch, Sql millis) {
        return stretch.share()
                .map(share -> {
                    long width = share.of().millis();
                    long step = scan.ends().step();
                    Sql start = Sql.of(
                            "({0} - ({0} - {1}) % {2})", millis, share.of().floor(scan.after()), width);
                    Sql cut = Sql.or(LongStream.of(
                                    scan.ends().end(), scan.ends().end() + Math.floorMod(-scan.width(), step))
                            .distinct()
                            .mapToObj(edge -> Sql.of("({0} - {1}) % {2} < {3}", edge - 1, start, step, width - 1))
                            .toList());
                    return share.cut() ? cut : Sql.of("NOT {0}", cut);
                })
                .orElse(Sql.TRUE);
    }
}
