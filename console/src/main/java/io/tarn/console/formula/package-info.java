/** Rows of typed cells, and the small language of expressions over them. */
@NullMarked
package io.tarn.console.formula;

import org.jspecify.annotations.NullMarked;
