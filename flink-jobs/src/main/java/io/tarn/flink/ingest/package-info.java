/** The ingest job: from Kafka's records to the tables' rows. */
@NullMarked
package io.tarn.flink.ingest;

import org.jspecify.annotations.NullMarked;
