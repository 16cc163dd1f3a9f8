/** Seeded, node-exporter-like samples, as remote write requests. */
@NullMarked
package io.tarn.bench.data;

import org.jspecify.annotations.NullMarked;
