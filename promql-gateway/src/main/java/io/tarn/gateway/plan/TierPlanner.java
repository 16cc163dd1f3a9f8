package io.tarn.gateway.plan;

import static java.util.Objects.requireNonNull;

import io.tarn.config.Tier;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Chooses the tables for a scan. A bucket stands in for its samples only if it is sealed, is not dirty, and is cut by no
 * window's edge; so the answer is that of the raw samples. Each time is taken from the coarsest such bucket.
 */
public final class TierPlanner {
    /** The edges of this many windows are planned around one by one. */
    static final int FEW_WINDOWS = 16;

    /** Each table in a statement has a cost of its own, so a part of a span must be this long to be worth the first tier, or another. */
    private static final long WORTH_A_TIER = Duration.ofMinutes(15).toMillis();

    private static final long WORTH_ANOTHER = Duration.ofHours(2).toMillis();

    /** For comparing plans: a usual scrape interval, and how many samples cost as much as a bucket. */
    private static final double SCRAPE_MILLIS = 15_000;

    private static final double BUCKET_COST = 2;

    private final Scan scan;
    private final Coverage coverage;
    private final List<Span> dirty;

    /** The first edge of each kind that matters. The others follow a step apart. */
    private final List<Long> firstEdges;

    private final List<Stretch> stretches = new ArrayList<>();

    private TierPlanner(Scan scan, Coverage coverage, List<Span> dirty) {
        this.scan = scan;
        this.coverage = coverage;
        this.dirty = dirty;
        this.firstEdges = scan.function().needsOnlyLast()
                ? List.of(scan.ends().start())
                : List.of(scan.ends().start(), scan.after());
    }

    /** For the samples up to a time. The dirty spans are those with samples that the rollups may lack. */
    public static List<Stretch> plan(Scan scan, long untilMillis, Coverage coverage, List<Span> dirty) {
        TierPlanner planner = new TierPlanner(scan, coverage, dirty);
        for (Span zone : coverage.zones(scan.selection().upTo(untilMillis))) {
            List<Tier> tiers = coverage.tiers().keySet().stream()
                    .filter(tier -> planner.reachOf(tier).after() <= zone.after())
                    .sorted(Comparator.reverseOrder())
                    .toList();
            planner.cover(planner.windowsIn(zone), tiers, zone, Optional.empty());
        }
        return planner.joined();
    }

    private Span reachOf(Tier tier) {
        return requireNonNull(coverage.tiers().get(tier));
    }

    private boolean hasFewWindows() {
        return scan.ends().count() <= FEW_WINDOWS;
    }

    private List<Span> windowsIn(Span zone) {
        return hasFewWindows()
                ? Span.union(IntStream.range(0, scan.ends().count())
                        .mapToObj(step -> new Span(
                                        scan.ends().time(step) - scan.width(),
                                        scan.ends().time(step))
                                .overlap(zone))
                        .toList())
                : List.of(zone);
    }

    /** The tiers come coarsest first. */
    private void cover(List<Span> spans, List<Tier> tiers, Span zone, Optional<Stretch.Share> share) {
        Optional<Tier> shared = share.isEmpty() ? worthSharing(tiers, zone) : Optional.empty();
        List<Span> left = spans;
        long worthwhile = WORTH_A_TIER;

        for (Tier tier : tiers) {
            boolean isShared = shared.equals(Optional.of(tier));
            if (!isShared && !hasFewWindows() && !isAligned(tier, zone)) {
                continue;
            }
            List<Span> taken = new ArrayList<>();
            for (Span span : left) {
                for (Span part : usable(tier, span)) {
                    long gain = part.overlap(span).length();
                    if (gain > 0
                            && (gain == span.length() || gain >= worthwhile || coverage.hasExpired(zone.after()))) {
                        taken.add(part);
                    }
                }
            }
            taken.forEach(part -> stretches.add(new Stretch(
                    Optional.of(tier), part, isShared ? Optional.of(new Stretch.Share(tier, false)) : share, false)));
            if (isShared) {
                cover(
                        taken,
                        tiers.subList(tiers.indexOf(tier) + 1, tiers.size()),
                        zone,
                        Optional.of(new Stretch.Share(tier, true)));
            }
            left = left.stream().flatMap(span -> span.without(taken).stream()).toList();
            worthwhile = taken.isEmpty() ? worthwhile : WORTH_ANOTHER;
        }
        Optional<Tier> standIn = coverage.standIn(zone.after());
        left.forEach(span -> stretches.add(new Stretch(standIn, span, share, standIn.isPresent())));
    }

    /** Whether no edge cuts a bucket of the zone. */
    private boolean isAligned(Tier tier, Span zone) {
        long reach = scan.ends().end() - scan.ends().start();
        return firstEdges.stream()
                .filter(edge -> edge < zone.until() && edge + reach > zone.after())
                .allMatch(edge -> edge % tier.millis() == 0 && scan.ends().step() % tier.millis() == 0);
    }

    /** A bucket's last sample is the window's last, or else the window has none there; so it may begin before the window. */
    private List<Span> usable(Tier tier, Span span) {
        List<Span> spoiled = new ArrayList<>(dirty);
        for (int step = 0; hasFewWindows() && step < scan.ends().count(); step++) {
            for (long first : firstEdges) {
                long edge = first + step * scan.ends().step();
                spoiled.add(new Span(edge, edge).outward(tier));
            }
        }
        long after = scan.function().needsOnlyLast() ? tier.floor(span.after()) : span.after();
        return new Span(after, span.until())
                .overlap(reachOf(tier)).without(spoiled).stream()
                        .map(part -> part.inward(tier))
                        .toList();
    }

    /** The tier that halves the work, although each window's edges cut some of its buckets and those need a finer table. */
    private Optional<Tier> worthSharing(List<Tier> tiers, Span zone) {
        if (hasFewWindows() || scan.function().needsOnlyLast()) {
            return Optional.empty();
        }
        Optional<Tier> aligned =
                tiers.stream().filter(tier -> isAligned(tier, zone)).findFirst();
        double plainCost = aligned.map(tier -> BUCKET_COST / tier.millis()).orElse(1 / SCRAPE_MILLIS);
        double perStep = (double) Math.min(scan.width(), scan.ends().step());
        ToDoubleFunction<Tier> cost =
                tier -> perStep * BUCKET_COST / tier.millis() + cutsPerStep(tier) * tier.millis() * plainCost;
        return tiers.stream()
                .takeWhile(tier -> !isAligned(tier, zone))
                .filter(tier -> cost.applyAsDouble(tier) <= perStep * plainCost / 2)
                .min(Comparator.comparingDouble(cost));
    }

    private long cutsPerStep(Tier tier) {
        long step = scan.ends().step();
        return firstEdges.stream()
                .map(edge -> Math.floorMod(edge, step))
                .distinct()
                .filter(edge -> step % tier.millis() != 0 || edge % tier.millis() != 0)
                .count();
    }

    /** In order of time, with neighbors of one kind as one. */
    private List<Stretch> joined() {
        Map<Stretch, List<Span>> byKind = new LinkedHashMap<>();
        stretches.forEach(found -> byKind.computeIfAbsent(
                        new Stretch(found.tier(), new Span(0, 0), found.share(), found.patched()),
                        kind -> new ArrayList<>())
                .add(found.span()));
        List<Stretch> joined = new ArrayList<>();
        byKind.forEach((kind, spans) -> Span.union(spans)
                .forEach(span -> joined.add(new Stretch(kind.tier(), span, kind.share(), kind.patched()))));
        joined.sort(Comparator.comparingLong(found -> found.span().after()));
        return joined;
    }
}
