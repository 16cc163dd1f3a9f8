/** Samples as text: Prometheus's format, OpenMetrics and the dumps of promtool. */
@NullMarked
package io.tarn.formats.exposition;

import org.jspecify.annotations.NullMarked;
