package io.tarn.bench;

/**
 * How much the benchmark does.
 *
 * @param runs timed runs of a slow query; a quick one gets more
 */
public record Size(
        int daySeries,
        int dayHours,
        int monthSeries,
        int monthDays,
        int ingestSamples,
        int activeSeries,
        int logLines,
        int runs,
        int warmUpSeconds,
        int visibleSeconds) {
    public static final Size FULL = new Size(10_000, 24, 1000, 30, 12_000_000, 1_000_000, 10_000_000, 7, 45, 40);
    public static final Size QUICK = new Size(2000, 6, 40, 10, 1_000_000, 50_000, 300_000, 3, 4, 5);
}
