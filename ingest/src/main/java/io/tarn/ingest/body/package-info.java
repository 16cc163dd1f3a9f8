/** What remote write and Loki push share: compression, protobuf, and frames whose keys come from their content. */
@NullMarked
package io.tarn.ingest.body;

import org.jspecify.annotations.NullMarked;
