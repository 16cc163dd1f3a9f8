/** The local stack: six child JVMs on loopback, with their data folder, settings and supervision. */
@NullMarked
package io.tarn.cli.stack;

import org.jspecify.annotations.NullMarked;
