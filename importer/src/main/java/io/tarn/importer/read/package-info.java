/** Tells the formats apart, and turns each into samples or log records that ingest will take. */
@NullMarked
package io.tarn.importer.read;

import org.jspecify.annotations.NullMarked;
