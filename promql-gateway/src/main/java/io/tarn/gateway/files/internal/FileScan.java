package io.tarn.gateway.files.internal;

import io.tarn.gateway.eval.LocalScan;
import io.tarn.gateway.eval.QueryContext;
import io.tarn.gateway.eval.RawSeries;
import io.tarn.gateway.eval.ScanResult;
import io.tarn.gateway.eval.StepSeries;
import io.tarn.gateway.files.internal.index.IndexedSeries;
import io.tarn.gateway.files.internal.scan.Field;
import io.tarn.gateway.files.internal.scan.SeriesRead;
import io.tarn.gateway.files.internal.scan.SeriesRows;
import io.tarn.gateway.files.internal.scan.TableRead;
import io.tarn.gateway.lake.internal.ReadPlanner;
import io.tarn.gateway.plan.LeadIn;
import io.tarn.gateway.plan.Scan;
import io.tarn.gateway.plan.Span;
import io.tarn.gateway.plan.Stretch;
import io.tarn.iceberg.samples.Summary;
import io.tarn.wire.Labels;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * One scan of the files. It tries the cheapest way first, and reads again only the series for which that is not exact: a
 * lead-in, then the planned buckets, then raw samples.
 */
final class FileScan {
    /** A summary takes about the memory of this many samples. */
    private static final int SAMPLES_PER_SUMMARY = 10;

    /** The result for one series, with what {@link WindowSummaries} found against it. */
    private record Outcome<T>(IndexedSeries series, T result, boolean isCrowded, boolean isUnsure) {}

    private final Reading reading;
    private final ReadPlanner planner;
    private final Scan scan;
    private final long untilMillis;
    private final QueryContext context;
    private final List<IndexedSeries> matching;

    /** Samples count only up to a time. */
    FileScan(Reading reading, ReadPlanner planner, Scan scan, long untilMillis, QueryContext context) {
        this.reading = reading;
        this.planner = planner;
        this.scan = scan;
        this.untilMillis = untilMillis;
        this.context = context;
        this.matching = reading.series(scan.matchers(), scan.selection().upTo(untilMillis));
    }

    int series() {
        return matching.size();
    }

    /**
     * Where two tables share a span, the finer one answers for all of it here. Its pages would have to be decoded in any
     * case, since the buckets that the edges cut lie all through them.
     */
    private StretchTables tablesFor(Scan read, Set<Field> fields) {
        List<Stretch> stretches = planner
                .stretches(
                        reading.state(),
                        read,
                        untilMillis,
                        (files, span) -> reading.minutesWithSamples(files, span, read.matchers()))
                .stream()
                .filter(stretch -> stretch.share().map(Stretch.Share::cut).orElse(true))
                .map(stretch -> new Stretch(stretch.tier(), stretch.span(), Optional.empty(), stretch.patched()))
                .sorted(Comparator.comparingLong(stretch -> stretch.span().after()))
                .toList();
        if (stretches.stream().anyMatch(Stretch::patched)) {
            fields.addAll(List.of(Field.FIRST_OFFSET, Field.LAST_OFFSET));
        }
        return new StretchTables(stretches, fields);
    }

    StretchTables plainTables() {
        return tablesFor(scan, Buckets.fieldsFor(scan.function()));
    }

    /** Empty unless a lead-in fits the scan and brings rollups into play. */
    Optional<StretchTables> leadInTables() {
        Set<Field> fields = Buckets.fieldsFor(scan.function());
        fields.add(Field.PRIOR_OFFSET);
        return LeadIn.of(scan)
                .filter(leadIn -> !planner.hasExpired(leadIn.steps()))
                .map(leadIn -> tablesFor(leadIn.steps(), fields))
                .filter(StretchTables::usesRollups);
    }

    SeriesRead prepare(StretchTables tables) {
        return reading.prepare(matching, tables.reads());
    }

    ScanResult result() {
        LocalScan local = new LocalScan(scan, context);
        Cancellation cancellation = new Cancellation(scan);
        List<IndexedSeries> left = matching;
        Optional<StretchTables> led = leadInTables();
        if (led.isPresent()) {
            left = addSummaries(left, led.get(), true, local, cancellation);
        }
        if (led.isEmpty() || !left.isEmpty()) {
            StretchTables plain = plainTables();
            if (plain.usesRollups()) {
                left = addSummaries(left, plain, false, local, cancellation);
            }
            addSamples(left, plain, local);
        }
        ScanResult result = local.result();
        if (!cancellation.mayHaveSpoiled(result) || planner.hasExpired(scan)) {
            return result;
        }
        LocalScan again = new LocalScan(scan, context);
        addSamples(matching, plainTables(), again);
        return again.result();
    }

    /** Returns the series that are left. */
    private List<IndexedSeries> addSummaries(
            List<IndexedSeries> series,
            StretchTables tables,
            boolean hasLeadIn,
            LocalScan local,
            Cancellation cancellation) {
        return this.<StepSeries>summarize(
                series,
                tables,
                hasLeadIn,
                scan.ends().count(),
                () -> {
                    StepSeries.Builder builder = new StepSeries.Builder();
                    return (labels, windows) -> local.stepsOf(labels, windows::next, builder);
                },
                (labels, steps) -> {
                    cancellation.note(steps);
                    local.addSteps(steps);
                });
    }

    /** Hands over what a function makes of each series' windows, and returns the series for which those are not exact. */
    private <T> List<IndexedSeries> summarize(
            List<IndexedSeries> series,
            StretchTables tables,
            boolean hasLeadIn,
            int pointsPerResult,
            Supplier<BiFunction<Labels, WindowSummaries, T>> functions,
            BiConsumer<Labels, T> each) {
        boolean hasExpired = planner.hasExpired(scan);
        List<IndexedSeries> left = new ArrayList<>();
        Supplier<Function<SeriesRows, Outcome<T>>> outcomes = () -> {
            BiFunction<Labels, WindowSummaries, T> function = functions.get();
            WindowSummaries windows = new WindowSummaries(scan, hasLeadIn);
            return rows -> {
                windows.begin(new Timeline(tables, rows));
                T result = function.apply(rows.series().labels(), windows);
                return new Outcome<>(rows.series(), result, windows.isCrowded(), windows.mayHaveLostDigits());
            };
        };
        reading.prepare(series, tables.reads()).run(pointsPerResult, outcomes, outcome -> {
            if (outcome.isCrowded || (outcome.isUnsure && !hasExpired)) {
                left.add(outcome.series);
                return;
            }
            if (outcome.isUnsure) {
                // The raw samples have expired, so there is nothing better.
                planner.warnOfLostDigits(scan);
            }
            each.accept(outcome.series.labels(), outcome.result);
        });
        return left;
    }

    /** From raw samples alone, over all the times of the tables' stretches. */
    private void addSamples(List<IndexedSeries> series, StretchTables tables, LocalScan local) {
        List<Span> spans = tables.stretches().stream().map(Stretch::span).toList();
        reading.prepare(series, List.of(TableRead.samples(spans)))
                .run(
                        scan.ends().count(),
                        () -> {
                            StepSeries.Builder builder = new StepSeries.Builder();
                            return rows ->
                                    local.stepsOf(new RawSeries(rows.series().labels(), tables.samples(rows)), builder);
                        },
                        local::addSteps);
    }

    /** See {@link io.tarn.gateway.lake.internal.LakeReader#summaries}. */
    Optional<Map<Labels, Map<Integer, Summary>>> summaries() {
        Map<Labels, Map<Integer, Summary>> bySeries = new HashMap<>();
        long[] held = {0};
        List<IndexedSeries> unsure = this.<Map<Integer, Summary>>summarize(
                matching,
                plainTables(),
                false,
                scan.ends().count() * SAMPLES_PER_SUMMARY,
                () -> (labels, windows) -> bySteps(windows),
                (labels, steps) -> {
                    held[0] += steps.size();
                    context.checkRoomFor(held[0] * SAMPLES_PER_SUMMARY);
                    bySeries.put(labels, steps);
                });
        return unsure.isEmpty() ? Optional.of(bySeries) : Optional.empty();
    }

    private Map<Integer, Summary> bySteps(WindowSummaries windows) {
        Map<Integer, Summary> steps = new HashMap<>();
        for (int step = 0; step < scan.ends().count(); step++) {
            Summary window = windows.next(step);
            if (window.count() > 0) {
                steps.put(step, window);
            }
        }
        return steps;
    }
}
