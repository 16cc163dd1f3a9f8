package io.tarn.gateway.lake.internal;

import io.tarn.config.Tier;
import io.tarn.gateway.eval.QueryContext;
import io.tarn.gateway.plan.Coverage;
import io.tarn.gateway.plan.Scan;
import io.tarn.gateway.plan.Selection;
import io.tarn.gateway.plan.Span;
import io.tarn.gateway.plan.Stretch;
import io.tarn.gateway.plan.TierPlanner;
import io.tarn.gateway.syntax.LabelMatcher;
import io.tarn.iceberg.state.LakeState;
import io.tarn.iceberg.tables.Partitioning;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Chooses the tables and times for each read of one query, whichever reader does it, and warns wherever that is not exact. */
public final class ReadPlanner {
    /** Searches unrolled files for the samples of one selector, as {@link LakeSearch#minutesWithSamples} does. */
    public interface LateSamples {
        List<Span> find(List<LakeState.UnrolledFile> files, Span span);
    }

    /** Files that reach less far than this into the sealed buckets are taken to have rows all along. */
    private static final long WORTH_A_SEARCH = Duration.ofMinutes(15).toMillis();

    private static final int MAX_SEARCHED_FILES = 1000;
    private static final int MAX_DIRTY_SPANS = 16;

    private final PinnedSnapshot snapshot;
    private final boolean usesRollups;
    private final QueryContext context;

    public ReadPlanner(PinnedSnapshot snapshot, boolean usesRollups, QueryContext context) {
        this.snapshot = snapshot;
        this.usesRollups = usesRollups;
        this.context = context;
    }

    public PinnedSnapshot snapshot() {
        return snapshot;
    }

    public Coverage coverage(List<LabelMatcher> matchers) {
        return usableCoverage(snapshot.first().state(), matchers);
    }

    /** Whether raw samples that the scan needs may be gone. */
    public boolean hasExpired(Scan scan) {
        return coverage(scan.matchers()).hasExpired(scan.after());
    }

    private Coverage usableCoverage(LakeState lake, List<LabelMatcher> matchers) {
        Coverage all = coverage(lake, matchers);
        return usesRollups ? all : all.withoutRollups();
    }

    private Coverage coverage(LakeState lake, List<LabelMatcher> matchers) {
        Optional<Set<String>> metrics = LabelMatcher.listedMetrics(matchers);
        Map<Tier, Span> tiers = new EnumMap<>(Tier.class);
        lake.tiers()
                .forEach((tier, rolled) -> tiers.put(
                        tier,
                        new Span(rolled.horizons().completeAfter(context.tenant(), metrics), rolled.sealedUntil())));
        return new Coverage(lake.samples().completeAfter(context.tenant(), metrics), tiers);
    }

    /** The tables for a scan's samples up to a time. */
    public List<Stretch> stretches(LakeState lake, Scan scan, long untilMillis, LateSamples late) {
        Coverage coverage = usableCoverage(lake, scan.matchers());
        List<Stretch> stretches = TierPlanner.plan(scan, untilMillis, coverage, List.of());
        if (stretches.stream().anyMatch(stretch -> stretch.tier().isPresent())) {
            long sealed = coverage.tiers().values().stream()
                    .mapToLong(Span::until)
                    .max()
                    .orElseThrow();
            Span read = scan.selection().upTo(Math.min(sealed, untilMillis));
            stretches = TierPlanner.plan(scan, untilMillis, coverage, dirty(lake, read, late, coverage));
        }
        for (Stretch stretch : stretches) {
            if (stretch.patched()) {
                warnOfExpiry(
                        coverage,
                        "late samples there are added to the rollups only as far as they can be told from repeats");
            } else if (stretch.tier().isEmpty()) {
                warnIfGone(coverage, stretch.span().after());
            }
        }
        return stretches;
    }

    /** Where raw samples have expired, the buckets whose first and last samples stand in for them. */
    public List<Stretch> standIns(Selection selection, long untilMillis) {
        Coverage coverage = coverage(selection.matchers());
        List<Stretch> stretches = new ArrayList<>();
        for (Span zone : coverage.zones(selection.upTo(untilMillis))) {
            coverage.standIn(zone.after())
                    .ifPresentOrElse(
                            tier -> {
                                warnOfExpiry(
                                        coverage,
                                        "only the first and last sample of each " + tier.label()
                                                + " bucket are left for this function");
                                stretches.add(new Stretch(
                                        Optional.of(tier),
                                        new Span(zone.after() - tier.millis(), zone.until()).outward(tier),
                                        Optional.empty(),
                                        false));
                            },
                            () -> warnIfGone(coverage, zone.after()));
        }
        return stretches;
    }

    /** For a read of raw samples alone, from just after a time. */
    public void warnIfGone(Coverage coverage, long afterMillis) {
        if (coverage.hasExpired(afterMillis)) {
            warnOfExpiry(coverage, "what they held is missing");
        }
    }

    public void warnOfExpiry(Coverage coverage, String consequence) {
        context.warn("not exact: raw samples from before "
                + LocalDate.ofEpochDay(Partitioning.DAY.of(coverage.rawAfter())) + " have expired, so " + consequence);
    }

    /** For a sum of buckets that cannot be checked against its samples. */
    public void warnOfLostDigits(Scan scan) {
        warnOfExpiry(coverage(scan.matchers()), "a sum whose terms nearly cancel may have lost digits");
    }

    /** Checks that retention removed nothing between the query's first snapshot and the one that a read used. */
    public void warnIfExpiredSince(LakeState now, Selection selection) {
        if (!coverage(now, selection.matchers())
                .hasSameHorizons(coverage(snapshot.first().state(), selection.matchers()), selection.after())) {
            context.warn("data in this range expired while the query ran, and may be missing; run it again");
        }
    }

    /**
     * The minutes of a span with samples that the rollups may lack. A sender with a wrong clock stretches every file's
     * bounds, so files that reach far back are searched for the selector's own samples.
     */
    private List<Span> dirty(LakeState lake, Span span, LateSamples late, Coverage coverage) {
        List<LakeState.UnrolledFile> files = lake.unrolled().stream()
                .filter(file -> !spanOf(file).overlap(span).isEmpty())
                .toList();
        List<Span> bounds = Span.union(files.stream()
                .map(file -> spanOf(file).overlap(span).outward(Tier.MINUTE))
                .toList());
        if (bounds.isEmpty()
                || files.size() > MAX_SEARCHED_FILES
                || (bounds.stream().mapToLong(Span::length).sum() < WORTH_A_SEARCH
                        && !coverage.hasExpired(bounds.get(0).after()))) {
            return Span.cover(bounds, MAX_DIRTY_SPANS);
        }
        Span whole =
                new Span(bounds.get(0).after(), bounds.get(bounds.size() - 1).until());
        return Span.cover(late.find(files, whole), MAX_DIRTY_SPANS);
    }

    public static Span spanOf(LakeState.UnrolledFile file) {
        return new Span(file.firstMillis() - 1, file.lastMillis());
    }
}
