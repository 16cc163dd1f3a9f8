/** Reads the rows of chosen series from the samples and the rollups, series by series and on all cores. */
@NullMarked
package io.tarn.gateway.files.internal.scan;

import org.jspecify.annotations.NullMarked;
