package io.tarn.gateway.plan;

import static java.util.Objects.requireNonNull;

import io.tarn.config.Tier;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * Which times each table has in full, for the series of one selector. Every horizon is a midnight.
 *
 * @param rawAfter the horizon of the raw samples: retention may have removed those up to it
 * @param tiers from each tier's horizon to the end of its last sealed bucket
 */
public record Coverage(long rawAfter, Map<Tier, Span> tiers) {
    /** Whether raw samples from just after this time may be gone. */
    public boolean hasExpired(long millis) {
        return millis < rawAfter;
    }

    /** Where the raw samples after a time have expired, the finest tier that is left, if any. */
    public Optional<Tier> standIn(long millis) {
        return Stream.of(Tier.values())
                .filter(tier -> hasExpired(millis)
                        && tiers.containsKey(tier)
                        && tiers.get(tier).after() <= millis)
                .findFirst();
    }

    /** Cuts a span at the horizons, so that the same tables are left throughout each part. */
    public List<Span> zones(Span span) {
        long[] edges = LongStream.concat(
                        LongStream.of(span.after(), rawAfter, span.until()),
                        tiers.values().stream().mapToLong(Span::after))
                .filter(edge -> edge >= span.after() && edge <= span.until())
                .distinct()
                .sorted()
                .toArray();
        return IntStream.range(1, edges.length)
                .mapToObj(i -> new Span(edges[i - 1], edges[i]))
                .toList();
    }

    /** Whether the two agree on what retention has left after a time. */
    public boolean hasSameHorizons(Coverage other, long afterMillis) {
        return Math.max(afterMillis, rawAfter) == Math.max(afterMillis, other.rawAfter)
                && tiers.keySet().stream()
                        .filter(other.tiers::containsKey)
                        .allMatch(tier -> Math.max(
                                        afterMillis,
                                        requireNonNull(tiers.get(tier)).after())
                                == Math.max(
                                        afterMillis,
                                        requireNonNull(other.tiers.get(tier)).after()));
    }

    public Coverage withoutRollups() {
        return new Coverage(rawAfter, Map.of());
    }
}
