/** Decides which parts of a query the storage can reduce by itself. */
@NullMarked
package io.tarn.gateway.plan;

import org.jspecify.annotations.NullMarked;
