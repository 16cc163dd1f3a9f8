/** From a Kafka record to rows: what is admitted, and the series that a batch stands for. The Flink job and the live tail share it. */
@NullMarked
package io.tarn.iceberg.rows;

import org.jspecify.annotations.NullMarked;
