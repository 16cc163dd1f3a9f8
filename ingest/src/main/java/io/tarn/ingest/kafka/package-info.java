/** Hands batches to Kafka, remembers which were acknowledged, and keeps them there until the tables have them. */
@NullMarked
package io.tarn.ingest.kafka;

import org.jspecify.annotations.NullMarked;
