package io.tarn.bench.data;

import java.util.Map;
import java.util.SplittableRandom;

/** How a kind of series moves from scrape to scrape. What it costs to store follows from its digits. */
enum Shape {
    ZERO,
    ONE,
    CONSTANT,
    /** Seconds in hundredths, most of them idle. */
    CPU,
    /** A counter of whole things, one of 512-byte sectors, one of milliseconds, and one that mostly stands still. */
    COUNT,
    SECTORS,
    SECONDS,
    RARE,
    /** A histogram's bucket or count, and its sum, which has all the digits of a double. */
    BUCKETS,
    LATENCY,
    /** Bytes in pages of 4 KiB that always move, and that seldom do. */
    PAGES,
    SLOW,
    /** A small whole number, and one in hundredths. */
    LEVEL,
    LOAD,
    /** Noise in nanoseconds, and the time in microseconds. */
    DURATION,
    CLOCK;

    /** Of each second, what a core spends in a mode. */
    private static final Map<String, Double> CPU_SHARES =
            Map.of("idle", 0.78, "user", 0.15, "system", 0.05, "iowait", 0.01, "softirq", 0.008, "steal", 0.0003);

    private static final double SECONDS_PER_SCRAPE = 15;
    private static final double MEAN_LATENCY = 0.04;

    boolean counts() {
        return switch (this) {
            case CPU, COUNT, SECTORS, SECONDS, RARE, BUCKETS, LATENCY -> true;
            default -> false;
        };
    }

    /** A counter's usual growth in a scrape, or a gauge's usual level, in the units that it moves by. */
    double typical(Template template) {
        return switch (this) {
            case CPU ->
                100
                        * SECONDS_PER_SCRAPE
                        * CPU_SHARES.getOrDefault(template.labels().get("mode"), 0.0);
            case BUCKETS -> {
                double bound = Double.parseDouble(
                        template.labels().getOrDefault("le", "+Inf").replace("Inf", "Infinity"));
                yield -Math.expm1(-bound / MEAN_LATENCY) * template.size();
            }
            case SECONDS -> 1000 * template.size();
            case LOAD -> 100 * template.size();
            case PAGES, SLOW -> template.size() / 4096;
            default -> template.size();
        };
    }

    /**
     * The state after one more scrape.
     *
     * @param busy how busy the host is in this scrape, around 1. A histogram's buckets follow it alone, so they stay in order.
     */
    double next(double state, double typical, double busy, SplittableRandom random) {
        double noise = random.nextDouble(-1, 1);
        return switch (this) {
            case ZERO, ONE, CONSTANT, CLOCK -> state;
            case CPU, COUNT, SECTORS, SECONDS ->
                state + Math.floor(typical * busy * (1 + noise / 5) + random.nextDouble());
            case RARE -> state + (noise > 0.8 ? Math.ceil(typical * random.nextDouble()) : 0);
            case BUCKETS -> state + Math.floor(typical * busy);
            case LATENCY -> state + typical * busy * MEAN_LATENCY * (1 + noise / 5);
            case PAGES -> Math.rint(state + (typical - state) / 1000 + noise * Math.sqrt(typical));
            case SLOW -> random.nextInt(4) == 0 ? Math.rint(state + noise * 50) : state;
            case LEVEL, LOAD -> Math.rint(state + (typical * busy - state) / 10 + noise * typical / 25);
            case DURATION -> Math.rint(typical * 1e9 * (1 + noise / 3));
        };
    }

    double value(double state, long millis, SplittableRandom random) {
        return switch (this) {
            case CPU, LOAD -> state / 100;
            case SECONDS -> state / 1000;
            case SECTORS -> state * 512;
            case PAGES, SLOW -> state * 4096;
            case DURATION -> state / 1e9;
            case CLOCK -> (double) (millis * 1000 + random.nextInt(5000)) / 1e6;
            default -> state;
        };
    }
}
