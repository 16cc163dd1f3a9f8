package io.tarn.formats.exposition;

import io.tarn.wire.Labels;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * One sample line.
 *
 * @param labels without {@code __name__}
 */
public record Reading(
        String name,
        Labels labels,
        double value,
        OptionalLong timeMillis,
        Family family,
        Optional<Reading.Example> exemplar) {
    /** An exemplar as written, which may have no time. */
    public record Example(Labels labels, double value, OptionalLong timeMillis) {}
}
