package io.tarn.gateway.plan;

import io.tarn.config.Tier;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/** Moves a scan's windows onto the edges of buckets. The answer is then exact for other windows than those asked for. */
public final class Snapping {
    /** A snapped scan has a step for each bucket unless that makes more than this many for each step that was asked for. */
    private static final int MAX_STEPS_PER_STEP = 8;

    /**
     * Some steps of a scan, and what answers for them.
     *
     * @param firstStep of the whole scan
     * @param tier the coarsest that an edge has moved to; empty if none has moved
     */
    public record Run(int firstStep, Scan asked, Scan snapped, Optional<Tier> tier) {
        /** The step of the snapped scan that answers for one of the asked. */
        public int snappedStep(int step) {
            return (int) Math.min(
                    snapped.ends().count() - 1,
                    (asked.ends().time(step) - snapped.ends().start())
                            / snapped.ends().step());
        }
    }

    private Snapping() {}

    /** The same steps on the coarsest buckets that change the width by a quarter at most, and move the ends back by a tenth of it. */
    public static Optional<Scan> nearby(Scan scan) {
        Grid ends = scan.ends();
        return Stream.of(Tier.values())
                .filter(tier -> !scan.function().isInstant()
                        && (ends.count() == 1 || ends.step() % tier.millis() == 0)
                        && Math.abs(nearest(scan.width(), tier) - scan.width()) <= scan.width() / 4
                        && ends.start() - tier.floor(ends.start()) <= scan.width() / 10)
                .max(Comparator.naturalOrder())
                .map(tier -> scan.on(
                        new Grid(tier.floor(ends.start()), ends.step(), ends.count()), nearest(scan.width(), tier)))
                .filter(snapped -> !snapped.equals(scan));
    }

    /** Each edge that lies among expired samples moves to the finest buckets that are left there. */
    public static List<Run> whereExpired(Scan scan, Coverage coverage) {
        IntFunction<Edges> edgesOf = step -> {
            long end = scan.ends().time(step);
            Optional<Tier> atEnd = coverage.standIn(end);
            return new Edges(
                    scan.function().needsOnlyLast()
                            ? atEnd
                            : coverage.standIn(end - scan.width()).or(() -> atEnd),
                    atEnd);
        };
        List<Run> runs = new ArrayList<>();
        int from = 0;
        for (int step = 1; step <= scan.ends().count(); step++) {
            if (step < scan.ends().count() && edgesOf.apply(step).equals(edgesOf.apply(from))) {
                continue;
            }
            Scan asked = scan.slice(from, step);
            Edges edges = edgesOf.apply(from);
            Scan snapped =
                    edges.atStart.map(tier -> snap(asked, tier, edges.atEnd)).orElse(asked);
            if (!snapped.equals(asked)) {
                runs.add(new Run(from, asked, snapped, edges.atStart));
            } else {
                int first = !runs.isEmpty() && runs.get(runs.size() - 1).tier.isEmpty()
                        ? runs.remove(runs.size() - 1).firstStep
                        : from;
                runs.add(new Run(first, scan.slice(first, step), scan.slice(first, step), Optional.empty()));
            }
            from = step;
        }
        return runs;
    }

    private record Edges(Optional<Tier> atStart, Optional<Tier> atEnd) {}

    private static Scan snap(Scan scan, Tier atStart, Optional<Tier> atEnd) {
        Grid ends = scan.ends();
        boolean keepsWidth = scan.function().needsOnlyLast();
        if (ends.count() == 1 || ends.step() % atStart.millis() == 0) {
            long end = atEnd.map(tier -> tier.floor(ends.start())).orElse(ends.start());
            long after = Math.min(nearest(end - scan.width(), atStart), atStart.floor(end - 1));
            return scan.on(new Grid(end, ends.step(), ends.count()), keepsWidth ? scan.width() : end - after);
        }
        long step =
                ends.step() <= MAX_STEPS_PER_STEP * atStart.millis() ? atStart.millis() : atStart.floor(ends.step());
        long first = atStart.floor(ends.start());
        return scan.on(
                new Grid(first, step, Math.toIntExact((ends.end() - first) / step + 1)),
                keepsWidth ? scan.width() : Math.max(atStart.millis(), nearest(scan.width(), atStart)));
    }

    private static long nearest(long millis, Tier tier) {
        return tier.floor(millis + tier.millis() / 2);
    }
}
