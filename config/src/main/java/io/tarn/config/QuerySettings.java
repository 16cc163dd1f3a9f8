package io.tarn.config;

import java.time.Duration;

/**
 * The {@code [query]} table: what one query may ask for.
 *
 * @param maxSeries how many series one selector may bring into the gateway
 * @param maxSamples how many samples and points a query may hold in the gateway at once
 * @param maxQueued how many queries may wait for one of the {@code maxConcurrent} places
 */
public record QuerySettings(
        int maxLength,
        int maxDepth,
        int maxSteps,
        int maxSeries,
        long maxSamples,
        Duration timeout,
        int maxConcurrent,
        int maxQueued,
        Duration lookback,
        Duration subqueryStep,
        long cacheBytes,
        int maxLines,
        int maxStreams) {
    static QuerySettings read(Section section) {
        return new QuerySettings(
                section.integer("max_length", 65_536, 1, 1 << 19),
                section.integer("max_depth", 200, 1, 400),
                section.integer("max_steps", 11_001, 1, 1_000_000),
                section.integer("max_series", 200_000, 1, Integer.MAX_VALUE),
                section.number("max_samples", 20_000_000, 1, Long.MAX_VALUE),
                section.duration("timeout", Duration.ofMinutes(2), Duration.ofSeconds(1), Duration.ofDays(1)),
                section.integer("max_concurrent", 8, 1, 1024),
                section.integer("max_queued", 100, 0, 10_000),
                section.duration("lookback", Duration.ofMinutes(5), Duration.ofMillis(1), Duration.ofDays(365)),
                section.duration("subquery_step", Duration.ofMinutes(1), Duration.ofMillis(1), Duration.ofDays(365)),
                section.number("cache_bytes", 64L << 20, 0, Long.MAX_VALUE),
                section.integer("max_lines", 10_000, 1, 1_000_000),
                section.integer("max_streams", 32, 0, 10_000));
    }
}
