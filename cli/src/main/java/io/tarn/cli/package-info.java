/** The {@code tarn} command. */
@NullMarked
package io.tarn.cli;

import org.jspecify.annotations.NullMarked;
