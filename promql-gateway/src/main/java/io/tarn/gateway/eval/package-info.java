/** Evaluates plans on step grids, and states what it needs from the storage. */
@NullMarked
package io.tarn.gateway.eval;

import org.jspecify.annotations.NullMarked;
