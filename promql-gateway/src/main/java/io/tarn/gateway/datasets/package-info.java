/** Gives the console's datasets their rows, from the backend. */
@NullMarked
package io.tarn.gateway.datasets;

import org.jspecify.annotations.NullMarked;
