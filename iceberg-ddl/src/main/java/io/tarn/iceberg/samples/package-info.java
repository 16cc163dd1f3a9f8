/** What a sample means once stored: which duplicate wins, what a reset is, and the summary that windows and rollup buckets share. */
@NullMarked
package io.tarn.iceberg.samples;

import org.jspecify.annotations.NullMarked;
