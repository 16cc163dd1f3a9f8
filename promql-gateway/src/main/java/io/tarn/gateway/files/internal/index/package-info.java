/** The series index and the metrics' descriptions, built in memory from the files of the tables {@code series} and {@code metadata}. */
@NullMarked
package io.tarn.gateway.files.internal.index;

import org.jspecify.annotations.NullMarked;
