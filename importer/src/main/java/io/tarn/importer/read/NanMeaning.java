package io.tarn.importer.read;

/** What a sample of NaN is stored as. Text cannot tell it from Prometheus's stale marker. */
public enum NanMeaning {
    VALUE,
    STALE,
    /** By the samples around it. Each series must come in one piece, in order of time. */
    INFER
}
