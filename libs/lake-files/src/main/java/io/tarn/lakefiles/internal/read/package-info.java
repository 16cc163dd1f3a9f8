/** Decodes Parquet columns into primitive arrays, from byte ranges that the caller has fetched. It does no I/O. */
@NullMarked
package io.tarn.lakefiles.internal.read;

import org.jspecify.annotations.NullMarked;
