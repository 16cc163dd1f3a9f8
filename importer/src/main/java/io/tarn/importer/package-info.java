/** Backfills from files: checks all of them, and then sends them through ingest. */
@NullMarked
package io.tarn.importer;

import org.jspecify.annotations.NullMarked;
