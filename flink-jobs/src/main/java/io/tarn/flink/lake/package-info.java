/** Writing to Iceberg exactly once: the sinks, and the checks on every commit. */
@NullMarked
package io.tarn.flink.lake;

import org.jspecify.annotations.NullMarked;
