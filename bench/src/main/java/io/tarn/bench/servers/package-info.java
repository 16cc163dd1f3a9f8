/** The three stores, as child processes on loopback. */
@NullMarked
package io.tarn.bench.servers;

import org.jspecify.annotations.NullMarked;
