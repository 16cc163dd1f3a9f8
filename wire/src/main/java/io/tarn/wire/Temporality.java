package io.tarn.wire;

/** Whether a sample counts from the series' start or from the sample before it. */
public enum Temporality {
    CUMULATIVE,
    DELTA
}
