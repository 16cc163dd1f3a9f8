/** Compiles reads into SQL for a stock Trino, and runs it. */
@NullMarked
package io.tarn.gateway.sql;

import org.jspecify.annotations.NullMarked;
