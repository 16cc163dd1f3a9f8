package io.tarn.wire;

import java.util.List;

/**
 * A classic histogram at one time.
 *
 * @param buckets with rising bounds; the {@code +Inf} bucket equals {@code count} and may be left out
 * @param stale marks the count, the sum and the listed buckets as ended
 */
public record HistogramSample(long timeMillis, List<Bucket> buckets, double count, double sum, boolean stale) {
    /** How many observations were at most {@code upperBound}. */
    public record Bucket(double upperBound, double count) {}
}
