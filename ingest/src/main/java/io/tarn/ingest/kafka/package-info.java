/** Hands batches to Kafka, and remembers which were acknowledged. */
@NullMarked
package io.tarn.ingest.kafka;

import org.jspecify.annotations.NullMarked;
