package io.tarn.gateway.plan;

import io.tarn.config.Tier;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** The times {@code (after, until]}, in milliseconds. */
public record Span(long after, long until) {
    public long length() {
        return Math.max(0, until - after);
    }

    public boolean isEmpty() {
        return until <= after;
    }

    public Span overlap(Span other) {
        return new Span(Math.max(after, other.after), Math.min(until, other.until));
    }

    /** The buckets that lie wholly within it. */
    Span inward(Tier tier) {
        return new Span(tier.ceiling(after), tier.floor(until));
    }

    /** The buckets that it touches. */
    public Span outward(Tier tier) {
        return new Span(tier.floor(after), tier.ceiling(until));
    }

    /** What is left of it without the others, in order. */
    List<Span> without(Collection<Span> others) {
        List<Span> rest = new ArrayList<>();
        long from = after;
        for (Span other : union(others)) {
            rest.add(new Span(from, Math.min(until, other.after)));
            from = Math.max(from, other.until);
        }
        rest.add(new Span(from, until));
        rest.removeIf(Span::isEmpty);
        return rest;
    }

    /** The same times, in order, in spans that neither overlap nor touch. */
    public static List<Span> union(Collection<Span> spans) {
        return bridged(spans, 0);
    }

    /** As {@link #union}, with the shortest gaps filled until this many spans are left. */
    public static List<Span> cover(Collection<Span> spans, int most) {
        List<Span> all = union(spans);
        if (all.size() <= most) {
            return all;
        }
        long[] gaps = IntStream.range(1, all.size())
                .mapToLong(i -> all.get(i).after - all.get(i - 1).until)
                .sorted()
                .toArray();
        return bridged(all, gaps[all.size() - most - 1]);
    }

    private static List<Span> bridged(Collection<Span> spans, long longestGap) {
        List<Span> joined = new ArrayList<>();
        for (Span span : spans.stream()
                .filter(found -> !found.isEmpty())
                .sorted(Comparator.comparingLong(Span::after))
                .toList()) {
            int last = joined.size() - 1;
            if (last >= 0 && span.after - joined.get(last).until <= longestGap) {
                joined.set(last, new Span(joined.get(last).after, Math.max(joined.get(last).until, span.until)));
            } else {
                joined.add(span);
            }
        }
        return joined;
    }

    @Override
    public String toString() {
        return "(" + Instant.ofEpochMilli(after) + ", " + Instant.ofEpochMilli(until) + "]";
    }
}
