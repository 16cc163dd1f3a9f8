package io.tarn.gateway.sql;

import io.tarn.config.Tier;
import io.tarn.gateway.plan.Scan;
import io.tarn.gateway.plan.Stretch;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * The stages from raw samples to {@code windows}, with no row for anything smaller than a window. Each {@linkplain RunSql
 * run} is at least as long as a window, and is extended by the end of the run before it. It answers for the windows whose
 * last sample it holds, and finds their edges by binary search.
 */
final class RawWindowSql {
    /** Wider windows are merged from pieces, so that no array holds more than two days of a series. */
    private static final long MAX_WIDTH = Tier.DAY.millis();

    /** A sum visits each sample once for each of its windows. Past this many, merging the sums of slices is cheaper. */
    private static final long MAX_SUM_OVERLAP = 12;

    /** Up to this step, a slice has too few samples for that. */
    private static final long SHORT_STEP = 2 * Tier.MINUTE.millis();

    private static final Sql FIRST_MILLIS = Sql.of("CAST(times[1] AS bigint)");
    private static final Sql LAST_MILLIS = Sql.of("CAST(element_at(times, -1) AS bigint)");

    private RawWindowSql() {}

    static boolean suits(Scan scan, List<Stretch> stretches) {
        long step = scan.ends().step();
        boolean addsOften = scan.function().addsSamples()
                && step > SHORT_STEP
                && Math.min(scan.ends().count(), scan.width() / step) > MAX_SUM_OVERLAP;
        return scan.width() <= MAX_WIDTH && !addsOften && PieceSql.areRaw(stretches);
    }

    static Stages stages(Scan scan, Sql onSamples) {
        Set<Part> parts = Part.neededFor(scan.function());
        boolean counter = Part.countResets(parts);
        Stages stages = scan.ends().end() - scan.after() <= 2 * MAX_WIDTH
                ? oneRun(scan, onSamples)
                : severalRuns(scan, onSamples, counter);
        if (counter) {
            stages.add("counted", RunSql.withDrops(Sql.name("extended")));
        }
        Sql low = Sql.of(
                "width_bucket({0} + step * {1}, times) + 1",
                scan.after(), scan.ends().step());
        Sql high = Sql.of(
                "width_bucket({0} + step * {1}, times)",
                scan.ends().start(), scan.ends().step());
        return stages.add("stepped", Sql.of("""
                        SELECT *,
                            IF(first_step <= last_step, filter(sequence(first_step, last_step), step -> {0} <= {1})) AS steps
                        FROM {2}""", low, high, Sql.name(counter ? "counted" : "extended")))
                .add("searched", Sql.of("""
                        SELECT *, transform(steps, step -> {0}) AS lows, transform(steps, step -> {1}) AS highs
                        FROM stepped""", low, high))
                .add(
                        "windows",
                        Sql.of(
                                """
                        SELECT series_hi, series_lo, step, {0}
                        FROM searched CROSS JOIN UNNEST(
                            steps,
                            {1})
                            AS summaries (step, {0})""",
                                parts.stream()
                                        .map(part -> Sql.name(part.column()))
                                        .toList(),
                                Sql.join(
                                        ",\n",
                                        parts.stream()
                                                .map(part -> Sql.of(
                                                        "zip_with(lows, highs, (low, high) -> {0})",
                                                        RunSql.partOf(part, counter)))
                                                .toList())));
    }

    /** The stages up to {@code extended} where a series fits into one run, which spares an exchange of all the arrays. */
    private static Stages oneRun(Scan scan, Sql onSamples) {
        return RunSql.stages(scan.function(), onSamples, Sql.of("0"))
                .add(
                        "extended",
                        Sql.of("""
                        SELECT *, {0} AS first_step,
                            {1} AS last_step
                        FROM runs""", WindowSql.firstStep(scan, FIRST_MILLIS), WindowSql.lastStep(scan, LAST_MILLIS)));
    }

    /** The stages up to {@code extended}, where each run has the last window's width of the previous one in front of it. */
    private static Stages severalRuns(Scan scan, Sql onSamples, boolean counter) {
        Sql key = Sql.of("(millis - {0}) / {1}", scan.after() + 1, Math.max(scan.width(), RunSql.USUAL_MILLIS));
        List<String> sparse = counter ? List.of("starts", "is_delta") : List.of();
        List<Sql> earlier = new ArrayList<>();
        List<Sql> joined = new ArrayList<>();
        for (String array : List.of("times", "readings")) {
            earlier.add(earlier(array));
            joined.add(Sql.of("concat(coalesce(earlier_{0}, ARRAY[]), {0}) AS {0}", Sql.name(array)));
        }
        for (String array : sparse) {
            earlier.add(earlier(array));
            joined.add(Sql.of("""
                    IF(earlier_{0} IS NOT NULL OR {0} IS NOT NULL, concat(
                        coalesce(earlier_{0}, transform(earlier_times, t -> NULL), ARRAY[]),
                        coalesce({0}, transform(times, t -> NULL)))) AS {0}""", Sql.name(array)));
        }
        return RunSql.stages(scan.function(), onSamples, key)
                .add(
                        "neighbors",
                        Sql.of("""
                        SELECT *, lead(first_step) OVER by_run AS next_step,
                            {0}
                        FROM (
                            SELECT *, {1} AS first_step,
                                width_bucket(element_at(times, -1) - {2}, times) + 1 AS tail
                            FROM runs)
                        WINDOW by_run AS (PARTITION BY series_hi, series_lo ORDER BY run)""", Sql.join(",\n", earlier), WindowSql.firstStep(scan, FIRST_MILLIS), scan.width()))
                .add(
                        "extended",
                        Sql.of(
                                """
                        SELECT series_hi, series_lo, first_step,
                            least({0}, coalesce(next_step - 1, {1})) AS last_step,
                            {2}
                        FROM neighbors""",
                                WindowSql.lastStep(scan, LAST_MILLIS),
                                scan.ends().count(),
                                Sql.join(",\n", joined)));
    }

    private static Sql earlier(String array) {
        return Sql.of("lag(slice({0}, tail, cardinality(times))) OVER by_run AS earlier_{0}", Sql.name(array));
    }
}
