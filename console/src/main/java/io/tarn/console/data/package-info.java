/** Evaluates datasets for one view of a dashboard. */
@NullMarked
package io.tarn.console.data;

import org.jspecify.annotations.NullMarked;
