/** The public listener: it authenticates, validates, and acknowledges what Kafka has taken. */
@NullMarked
package io.tarn.ingest;

import org.jspecify.annotations.NullMarked;
