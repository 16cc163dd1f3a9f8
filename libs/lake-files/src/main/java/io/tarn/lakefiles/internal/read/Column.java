package io.tarn.lakefiles.internal.read;

/**
 * A leaf of a file's schema.
 *
 * @param position among the leaves
 * @param maxDefinition the definition level of a value that is not null
 * @param maxRepetition 0 unless it lies within a map or a list
 */
public record Column(int position, String name, Kind kind, int maxDefinition, int maxRepetition) {
    /** How a column's values are stored. */
    public enum Kind {
        FLAG,
        INT,
        /** A whole number, or a time in microseconds. */
        LONG,
        DOUBLE,
        TEXT,
        /** Any type that this reader cannot decode. */
        OTHER
    }
}
