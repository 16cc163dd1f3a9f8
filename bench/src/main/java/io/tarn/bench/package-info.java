/** The benchmark. It drives each store from outside, and shares no code with Tarn. */
@NullMarked
package io.tarn.bench;

import org.jspecify.annotations.NullMarked;
