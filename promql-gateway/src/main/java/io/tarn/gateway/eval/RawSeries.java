package io.tarn.gateway.eval;

import io.tarn.iceberg.samples.Samples;
import io.tarn.wire.Labels;

/** A series as it is stored. Its labels include {@code __name__}. */
public record RawSeries(Labels labels, Samples samples) {}
