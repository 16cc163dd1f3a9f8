package io.tarn.iceberg.state;

import static java.util.stream.Collectors.joining;

import io.tarn.iceberg.catalog.SchemaVersionException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.LongStream;

/**
 * The times before which a table may lack rows, because retention has removed them. It is a property of the table, and
 * changes in the same commit as the rows. It outlasts the settings: a longer retention brings nothing back.
 *
 * @param sweeps one for each list of rules that has removed something, oldest first
 */
public record Horizons(List<Cutoffs> sweeps) {
    public static final String PROPERTY = "tarn.horizons";

    private static final int MAX_SWEEPS = 8;

    public static Horizons of(Map<String, String> tableProperties) {
        String text = tableProperties.getOrDefault(PROPERTY, "1");
        List<String> words = List.of(text.split(" ", -1));
        try {
            if (words.get(0).equals("1")) {
                return new Horizons(words.stream().skip(1).map(Cutoffs::parse).toList());
            }
        } catch (IllegalArgumentException e) {
            // Reported below, like another version.
        }
        throw new SchemaVersionException("the table property " + PROPERTY + " is damaged, or of a newer Tarn: " + text);
    }

    public String format() {
        return sweeps.stream().map(sweep -> " " + sweep.format()).collect(joining("", "1", ""));
    }

    /**
     * The time after which the table has all that it ever had of these metrics, or {@link Cutoffs#NONE}.
     *
     * @param metrics empty for any metric
     */
    public long completeAfter(String tenant, Optional<Set<String>> metrics) {
        return sweeps.stream()
                .flatMapToLong(sweep -> metrics.map(names -> names.stream().mapToLong(name -> sweep.of(tenant, name)))
                        .orElseGet(() -> LongStream.of(sweep.latestOf(tenant))))
                .max()
                .orElse(Cutoffs.NONE);
    }

    public long latest() {
        return sweeps.stream().mapToLong(Cutoffs::latest).max().orElse(Cutoffs.NONE);
    }

    /** No row's horizon goes back. Once there are too many sweeps, the oldest two become one, which may claim more. */
    public Horizons plus(Cutoffs sweep) {
        List<Cutoffs> kept = new ArrayList<>();
        Cutoffs added = sweep;
        for (Cutoffs earlier : sweeps) {
            if (earlier.scopes().equals(sweep.scopes())) {
                added = sweep.withTimes(i -> Math.max(earlier.time(i), sweep.time(i)));
            } else if (earlier.latest() > sweep.earliest()) {
                kept.add(earlier);
            }
        }
        kept.add(added);
        if (kept.size() > MAX_SWEEPS) {
            Cutoffs oldest = kept.remove(0);
            Cutoffs next = kept.get(0);
            kept.set(
                    0,
                    next.withTimes(i -> Math.max(
                            next.time(i), oldest.latestOf(next.entries().get(i).scope()))));
        }
        return new Horizons(kept);
    }
}
