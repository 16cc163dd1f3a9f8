package io.tarn.iceberg.derive;

import io.tarn.config.DeriveSettings;
import io.tarn.iceberg.rows.Family;
import io.tarn.wire.Digest;
import java.io.Serializable;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The metrics that the ingest job derives. Their samples never pass through Kafka, so the job tells the gateways of
 * them in the note on its watermarks. A note is short, so it has hashes, and another name may seem to be among them.
 */
public record DerivedNames(Set<String> hashes) implements Serializable {
    public static final DerivedNames NONE = new DerivedNames(Set.of());

    private static final String PREFIX = " derived:";
    private static final Pattern WORD = Pattern.compile(PREFIX + "([0-9a-f,]+)");

    public static DerivedNames of(DeriveSettings settings) {
        return of(settings.written().stream().map(metric -> metric.seriesNames().get(0)));
    }

    public static DerivedNames of(Stream<String> metrics) {
        return new DerivedNames(
                metrics.map(metric -> hash(Family.withoutSuffix(metric))).collect(Collectors.toUnmodifiableSet()));
    }

    /** What derived rows have for a topic's id. It keeps their offsets apart, and shows a gateway that no tail has them. */
    public static String topicId(String ofTheLogs) {
        return ofTheLogs + "/derived";
    }

    public static DerivedNames inNote(String note) {
        Matcher word = WORD.matcher(note);
        return word.find() ? new DerivedNames(Set.copyOf(List.of(word.group(1).split(",", -1)))) : NONE;
    }

    /** To be appended to a note. */
    public String format() {
        return hashes.isEmpty() ? "" : PREFIX + String.join(",", new TreeSet<>(hashes));
    }

    public DerivedNames plus(DerivedNames others) {
        Set<String> all = new HashSet<>(hashes);
        return all.addAll(others.hashes) ? new DerivedNames(Set.copyOf(all)) : this;
    }

    /** Empty metrics stand for any. */
    public boolean mayInclude(Optional<Set<String>> metrics) {
        return !hashes.isEmpty()
                && metrics.map(names ->
                                names.stream().anyMatch(name -> hashes.contains(hash(Family.withoutSuffix(name)))))
                        .orElse(true);
    }

    private static String hash(String family) {
        return new Digest().add(family).finish().toHex().substring(0, 8);
    }
}
