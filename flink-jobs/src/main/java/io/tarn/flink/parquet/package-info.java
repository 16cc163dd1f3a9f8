/** Connects Flink's rows and Iceberg's files to Tarn's own Parquet reader and writer, for tables without nested columns. */
@NullMarked
package io.tarn.flink.parquet;

import org.jspecify.annotations.NullMarked;
