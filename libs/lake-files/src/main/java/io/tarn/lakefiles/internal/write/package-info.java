/** Writes Parquet files without nested columns, and chooses the encoding of each page for size. */
@NullMarked
package io.tarn.lakefiles.internal.write;

import org.jspecify.annotations.NullMarked;
