package io.tarn.wire;

/** One observation behind a sample, usually with a {@code trace_id} label. */
public record Exemplar(long timeMillis, double value, Labels labels) {}
