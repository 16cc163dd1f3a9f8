package io.tarn.iceberg.state;

import io.tarn.config.Tier;
import java.util.List;
import java.util.Map;

/**
 * What a planner must know of the samples and their rollups, at one moment.
 *
 * @param samples what retention has removed of the raw samples
 * @param tiers those that are switched on and have been built
 * @param unrolled the files of raw samples that some of those tiers have not taken in
 */
public record LakeState(Horizons samples, Map<Tier, Rolled> tiers, List<UnrolledFile> unrolled) {
    /** One tier. Its buckets that end by {@code sealedUntil} are whole, but for the rows of unrolled files. */
    public record Rolled(long sealedUntil, Horizons horizons) {}

    /** A file whose samples lie from one time to another, both included. */
    public record UnrolledFile(String location, long sequenceNumber, long firstMillis, long lastMillis) {}
}
