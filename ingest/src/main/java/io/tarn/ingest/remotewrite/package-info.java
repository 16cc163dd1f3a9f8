/** Turns Prometheus remote write 1.0 and 2.0 requests into batches. */
@NullMarked
package io.tarn.ingest.remotewrite;

import org.jspecify.annotations.NullMarked;
