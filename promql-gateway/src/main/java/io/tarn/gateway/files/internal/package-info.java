/** The gateway's own reader of the tables: it answers scans and look-ups from the Parquet files of a snapshot, without Trino. */
@NullMarked
package io.tarn.gateway.files.internal;

import org.jspecify.annotations.NullMarked;
