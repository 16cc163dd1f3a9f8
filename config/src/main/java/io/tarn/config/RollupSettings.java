package io.tarn.config;

import java.io.Serializable;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The {@code [rollups]} table.
 *
 * @param tiers those that are switched on, finest first
 * @param delay how long a scheduled run leaves an ended bucket open for stragglers
 */
public record RollupSettings(List<Tier> tiers, Duration delay) implements Serializable {
    static RollupSettings read(Section section) {
        List<String> all = Stream.of(Tier.values()).map(Tier::label).toList();
        List<String> chosen = section.strings("tiers").orElse(all);
        if (!all.containsAll(chosen)) {
            throw section.error("tiers", "may list only " + String.join(", ", all));
        }
        return new RollupSettings(
                Stream.of(Tier.values())
                        .filter(tier -> chosen.contains(tier.label()))
                        .toList(),
                section.duration("delay", Duration.ofMinutes(1), Duration.ZERO, Duration.ofDays(1)));
    }

    /** The tier that one is built from; empty for raw samples. */
    public Optional<Tier> sourceOf(Tier tier) {
        return tiers.stream().filter(other -> other.millis() < tier.millis()).max(Comparator.naturalOrder());
    }
}
