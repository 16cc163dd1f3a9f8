package io.tarn.gateway.tail;

import io.tarn.config.Tier;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Tells how far back the samples reach that have arrived since some record, for one metric or for a whole tenant. It may
 * claim more than is so: it rounds to minutes, metrics share its slots, and it blurs what came over an hour ago.
 */
final class Changes {
    private static final int SLOTS = 1 << 14;
    private static final int DEPTH = 64;

    /** The newest record that has a sample this early. */
    private static final class Reach {
        private long record;
        private long millis;
    }

    /** In each, both records and times rise. */
    private final Map<Integer, List<Reach>> slots = new HashMap<>();

    private static int slotOf(String tenant, Optional<String> metric) {
        return Math.floorMod(31 * tenant.hashCode() + metric.hashCode(), SLOTS);
    }

    /** @param earliest the earliest time of each metric in the record */
    void note(long record, String tenant, Map<String, Long> earliest) {
        earliest.forEach((metric, millis) -> note(slotOf(tenant, Optional.of(metric)), record, millis));
        earliest.values().stream()
                .min(Long::compare)
                .ifPresent(millis -> note(slotOf(tenant, Optional.empty()), record, millis));
    }

    private void note(int slot, long record, long millis) {
        List<Reach> reaches = slots.computeIfAbsent(slot, unused -> new ArrayList<>());
        Reach reach = new Reach();
        reach.record = record;
        reach.millis = Tier.MINUTE.floor(millis);
        while (!reaches.isEmpty() && reaches.get(reaches.size() - 1).millis >= reach.millis) {
            reaches.remove(reaches.size() - 1);
        }
        reaches.add(reach);
        if (reaches.size() > DEPTH) {
            reaches.get(0).record = reaches.remove(1).record;
        }
    }

    /**
     * No later record has an earlier sample than this; {@link Long#MAX_VALUE} if there is none.
     *
     * @param metrics empty for any
     */
    long earliestAfter(long record, String tenant, Optional<Set<String>> metrics) {
        return metrics.map(names -> names.stream().map(Optional::of))
                .orElseGet(() -> Stream.of(Optional.empty()))
                .flatMap(metric -> slots.getOrDefault(slotOf(tenant, metric), List.of()).stream())
                .filter(reach -> reach.record > record)
                .mapToLong(reach -> reach.millis)
                .min()
                .orElse(Long.MAX_VALUE);
    }
}
