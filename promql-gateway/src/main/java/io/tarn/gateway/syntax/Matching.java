package io.tarn.gateway.syntax;

import java.util.List;

/**
 * How a binary operator pairs the series of two vectors.
 *
 * @param included the labels that the result takes from the "one" side
 * @param returnsBool whether a comparison gives 0 or 1 where it would otherwise filter
 */
public record Matching(Grouping on, Cardinality cardinality, List<String> included, boolean returnsBool) {
    /** How many series of each side may share their matching labels. */
    public enum Cardinality {
        ONE_TO_ONE,
        MANY_TO_ONE,
        ONE_TO_MANY
    }
}
