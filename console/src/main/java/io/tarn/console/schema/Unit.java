package io.tarn.console.schema;

/** How a value is written. */
public enum Unit {
    NUMBER,
    /** For a share, where 1 is all. */
    PERCENT,
    BYTES,
    BYTES_PER_SECOND,
    PER_SECOND,
    SECONDS,
    MILLISECONDS,
    DOLLARS,
    /** A time as such, in the viewer's zone. */
    TIME,
    /** A time by its distance from now. */
    AGO
}
