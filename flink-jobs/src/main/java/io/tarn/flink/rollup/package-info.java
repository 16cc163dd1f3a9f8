/** Builds each tier of rollups from what its source has gained. */
@NullMarked
package io.tarn.flink.rollup;

import org.jspecify.annotations.NullMarked;
