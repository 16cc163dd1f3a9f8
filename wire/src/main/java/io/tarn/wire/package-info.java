/** The batch model that every protocol is turned into, its limits, and the identity of series and batches. */
@NullMarked
package io.tarn.wire;

import org.jspecify.annotations.NullMarked;
