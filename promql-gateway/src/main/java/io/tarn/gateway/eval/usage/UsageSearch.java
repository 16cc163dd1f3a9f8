package io.tarn.gateway.eval.usage;

import io.tarn.iceberg.derive.Grain;
import io.tarn.iceberg.derive.UsageKey;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Which usage is wanted. An empty set allows any value.
 *
 * @param fromMillis and {@code toMillis}, which is exclusive, are whole hours
 */
public record UsageSearch(
        long fromMillis, long toMillis, Grain grain, Set<String> orgs, Set<String> servers, Set<String> tools) {
    private static final Duration LONGEST_BY_HOUR = Duration.ofHours(49);
    private static final Duration LONGEST_BY_DAY = Duration.ofDays(93);

    /** Whole periods of one grain. */
    public record Piece(Grain grain, long fromMillis, long toMillis) {}

    /** Widens a window to whole hours, and chooses a grain unless one is given. */
    public static UsageSearch around(
            long from, long to, Optional<Grain> grain, Set<String> orgs, Set<String> servers, Set<String> tools) {
        long first = Grain.HOUR.floor(from);
        long end = Grain.HOUR.ceiling(to);
        return new UsageSearch(first, end, grain.orElse(grainFor(first, end)), orgs, servers, tools);
    }

    /** The last 48 hours are still told by the hour once they are widened, and the last quarter by the day. */
    private static Grain grainFor(long fromMillis, long toMillis) {
        long width = toMillis - fromMillis;
        return width <= LONGEST_BY_HOUR.toMillis()
                ? Grain.HOUR
                : width <= LONGEST_BY_DAY.toMillis() ? Grain.DAY : Grain.MONTH;
    }

    /** The window in periods of its grain, with finer ones at its ragged ends. */
    public List<Piece> pieces() {
        return cover(grain, fromMillis, toMillis).toList();
    }

    private static Stream<Piece> cover(Grain grain, long from, long to) {
        if (from >= to || grain == Grain.HOUR) {
            return from >= to ? Stream.empty() : Stream.of(new Piece(grain, from, to));
        }
        Grain finer = grain == Grain.MONTH ? Grain.DAY : Grain.HOUR;
        Piece whole = new Piece(grain, grain.ceiling(from), grain.floor(to));
        return whole.fromMillis >= whole.toMillis
                ? cover(finer, from, to)
                : Stream.of(cover(finer, from, whole.fromMillis), Stream.of(whole), cover(finer, whole.toMillis, to))
                        .flatMap(pieces -> pieces);
    }

    boolean wants(long timeMillis, UsageKey key) {
        return timeMillis >= fromMillis
                && timeMillis < toMillis
                && (orgs.isEmpty() || orgs.contains(key.org()))
                && (servers.isEmpty() || servers.contains(key.server()))
                && (tools.isEmpty() || tools.contains(key.tool()));
    }
}
