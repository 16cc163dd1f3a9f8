package io.tarn.gateway.plan;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarn.config.Tier;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class TierPlannerTest {
    private static final long MINUTE = 60_000;
    private static final long HOUR = 60 * MINUTE;
    private static final long DAY = 24 * HOUR;

    private static Coverage coverage(long sealed, long rawAfter, long minuteAfter, long fiveAfter) {
        Map<Tier, Span> tiers = new EnumMap<>(Tier.class);
        for (Tier tier : Tier.values()) {
            tiers.put(
                    tier,
                    new Span(
                            tier == Tier.MINUTE ? minuteAfter : tier == Tier.FIVE_MINUTES ? fiveAfter : Long.MIN_VALUE,
                            tier.floor(sealed)));
        }
        return new Coverage(rawAfter, tiers);
    }

    private static Coverage sealed(long until) {
        return coverage(until, Long.MIN_VALUE, Long.MIN_VALUE, Long.MIN_VALUE);
    }

    private static Scan scan(WindowFunction function, long start, long step, int count, long width) {
        return new Scan(List.of(), new Grid(start, step, count), width, function, Optional.empty());
    }

    private static List<String> tables(Scan scan, Coverage coverage, Span... dirty) {
        return TierPlanner.plan(scan, Long.MAX_VALUE, coverage, List.of(dirty)).stream()
                .map(Stretch::tableName)
                .toList();
    }

    @Test
    void theCoarsestExactTierIsTaken() {
        Coverage all = sealed(100 * DAY);
        assertThat(tables(scan(WindowFunction.RATE, DAY, HOUR, 700, HOUR), all)).containsExactly("rollup_1h");
        assertThat(tables(scan(WindowFunction.RATE, DAY, HOUR, 700, 5 * MINUTE), all))
                .containsExactly("rollup_5m");
        assertThat(tables(scan(WindowFunction.INSTANT, DAY, DAY, 90, 5 * MINUTE), all))
                .containsExactly("rollup_1d");
        assertThat(tables(scan(WindowFunction.RATE, DAY, 5 * MINUTE, 288, 315_000), all))
                .containsExactly("samples");
        assertThat(tables(scan(WindowFunction.RATE, DAY, HOUR, 700, HOUR + 15_000), all))
                .containsOnly("rollup_5m", "samples");
        assertThat(tables(scan(WindowFunction.INCREASE, 40 * DAY + 12 * HOUR + 7, 1, 1, 30 * DAY), all))
                .containsExactly("samples", "rollup_1h", "rollup_1d", "rollup_1h", "samples");
        assertThat(tables(
                        scan(WindowFunction.RATE, DAY, HOUR, 48, HOUR),
                        sealed(2 * DAY),
                        new Span(DAY + 5 * HOUR, DAY + 5 * HOUR + MINUTE)))
                .containsExactly("rollup_1h", "samples", "rollup_1h", "samples");
    }

    private static Scan randomScan(Random random, long around) {
        long[] lengths = {15_000, MINUTE, 5 * MINUTE, 315_000, HOUR, HOUR + 15_000, 7 * HOUR, DAY, DAY + 1, 3 * DAY};
        LongSupplier length = () -> lengths[random.nextInt(lengths.length)];
        return scan(
                random.nextBoolean() ? WindowFunction.RATE : WindowFunction.INSTANT,
                around + random.nextInt(-3, 3) * DAY + random.nextInt(3) * length.getAsLong(),
                length.getAsLong(),
                1 + random.nextInt(random.nextBoolean() ? 3 : 60),
                length.getAsLong());
    }

    private static boolean isCut(Scan scan, Tier tier, long millis, int fromStep, int toStep) {
        Span bucket = new Span(millis - 1, millis).outward(tier);
        return IntStream.range(fromStep, toStep)
                .mapToLong(scan.ends()::time)
                .flatMap(end ->
                        scan.function().needsOnlyLast() ? LongStream.of(end) : LongStream.of(end, end - scan.width()))
                .anyMatch(edge -> edge > bucket.after() && edge < bucket.until());
    }

    /** A share goes by the edges of an endless grid. */
    private static boolean holds(Stretch stretch, Scan scan, long millis) {
        int beyond = (int) (scan.width() / scan.ends().step()) + 2;
        return millis > stretch.span().after()
                && millis <= stretch.span().until()
                && stretch.share()
                        .map(share -> share.cut()
                                == isCut(
                                        scan,
                                        share.of(),
                                        millis,
                                        -beyond,
                                        scan.ends().count() + beyond))
                        .orElse(true);
    }

    private static void assertEachSampleOnce(Scan scan, Coverage coverage, List<Span> dirty, Random random) {
        List<Stretch> stretches = TierPlanner.plan(scan, Long.MAX_VALUE, coverage, dirty);
        for (int probe = 0; probe < 20; probe++) {
            long millis = scan.ends().time(random.nextInt(scan.ends().count()))
                    - List.of(0L, scan.width() - 1, random.nextLong(scan.width()))
                            .get(random.nextInt(3));
            List<Stretch> holders = stretches.stream()
                    .filter(stretch -> holds(stretch, scan, millis))
                    .toList();
            String description = scan + " at " + millis + ": " + stretches;
            assertThat(holders).as(description).hasSize(1);
            assertThat(holders.get(0).patched()).as(description).isFalse();
            assertThat(holders.get(0).tier().isEmpty() && coverage.hasExpired(millis - 1))
                    .as(description)
                    .isFalse();
            holders.get(0).tier().ifPresent(tier -> {
                Span bucket = new Span(millis - 1, millis).outward(tier);
                assertThat(isCut(scan, tier, millis, 0, scan.ends().count()))
                        .as(description)
                        .isFalse();
                assertThat(bucket.overlap(coverage.tiers().get(tier)))
                        .as(description)
                        .isEqualTo(bucket);
                assertThat(dirty).as(description).allMatch(span -> span.overlap(bucket)
                        .isEmpty());
            });
        }
    }

    @Test
    void eachSampleComesOnceAndFromNoCutDirtyOrUnsealedBucket() {
        Random random = new Random(7);
        for (int i = 0; i < 1500; i++) {
            List<Span> dirty = random.longs(random.nextInt(3), -5000, 5000)
                    .mapToObj(minute -> new Span(minute * MINUTE, (minute + 1) * MINUTE))
                    .toList();
            assertEachSampleOnce(randomScan(random, 0), sealed(random.nextLong(5 * DAY)), dirty, random);
        }
    }

    @Test
    void snappedWindowsNeedNoExpiredSampleAndStayClose() {
        Random random = new Random(8);
        Coverage coverage = coverage(400 * DAY, 20 * DAY, 10 * DAY, 0);
        for (int i = 0; i < 1000; i++) {
            Scan scan = randomScan(random, random.nextInt(3) * 10L * DAY);
            int steps = 0;
            for (Snapping.Run run : Snapping.whereExpired(scan, coverage)) {
                assertThat(run.firstStep()).isEqualTo(steps);
                steps += run.asked().ends().count();
                assertEachSampleOnce(run.snapped(), coverage, List.of(), random);
                long slack = run.tier().map(Tier::millis).orElse(0L);
                assertThat(Math.abs(run.snapped().width() - scan.width())).isLessThanOrEqualTo(slack);
                for (int step = 0; step < run.asked().ends().count(); step++) {
                    assertThat(run.asked().ends().time(step)
                                    - run.snapped().ends().time(run.snappedStep(step)))
                            .isBetween(0L, Math.max(slack, scan.ends().step()));
                }
            }
            assertThat(steps).isEqualTo(scan.ends().count());
        }
    }

    @Test
    void grafanasRateIntervalSnapsToTheStep() {
        for (long step : List.of(MINUTE, 2 * MINUTE, 5 * MINUTE, HOUR, DAY)) {
            assertThat(Snapping.nearby(scan(WindowFunction.RATE, DAY, step, 100, step + 15_000)))
                    .contains(scan(WindowFunction.RATE, DAY, step, 100, step));
        }
        assertThat(Snapping.nearby(scan(WindowFunction.RATE, DAY, 15_000, 100, MINUTE)))
                .isEmpty();
        assertThat(Snapping.nearby(scan(WindowFunction.RATE, DAY, HOUR, 100, HOUR)))
                .isEmpty();
    }
}
