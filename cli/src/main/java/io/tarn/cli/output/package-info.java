/** Prints rows as a table, CSV or JSON, keeping users' text harmless. */
@NullMarked
package io.tarn.cli.output;

import org.jspecify.annotations.NullMarked;
