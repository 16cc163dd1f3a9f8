/** Removes the rows that the retention settings no longer keep. */
@NullMarked
package io.tarn.flink.retention;

import org.jspecify.annotations.NullMarked;
