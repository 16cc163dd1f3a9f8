/** The console's pages. The packages below read its dashboards, and evaluate their datasets. */
@NullMarked
package io.tarn.console;

import org.jspecify.annotations.NullMarked;
