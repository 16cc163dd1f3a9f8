/** Reads and writes Parquet files of flat rows, several times quicker than Iceberg's own classes, and smaller. */
@NullMarked
package io.tarn.flink.parquet;

import org.jspecify.annotations.NullMarked;
