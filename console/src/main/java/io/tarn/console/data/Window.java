package io.tarn.console.data;

import io.tarn.config.Durations;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;

/** The time that a view shows, in Unix milliseconds. */
public record Window(long from, long to) {
    private static final int MOST_STEPS = 400;

    /** From a minute on, each is a multiple of a rollup's width. */
    private static final List<Long> STEPS = Stream.of("15s", "30s", "1m", "5m", "10m", "30m", "1h", "2h", "6h", "12h")
            .map(text -> Durations.parse(text).orElseThrow().toMillis())
            .toList();

    public static final long SHORTEST_STEP = STEPS.get(0);

    public long step() {
        long day = Duration.ofDays(1).toMillis();
        long least = (to - from) / MOST_STEPS;
        return STEPS.stream()
                .filter(step -> step >= least)
                .findFirst()
                .orElse(Math.max(1, (least + day - 1) / day) * day);
    }

    /** Steps fall on whole multiples, so that a refresh finds them in the cache. */
    public long firstStep() {
        return Math.floorDiv(from, step()) * step();
    }

    public long lastStep() {
        return Math.floorDiv(to, step()) * step();
    }
}
