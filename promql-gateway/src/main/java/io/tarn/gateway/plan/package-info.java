/** Decides which parts of a query the storage can reduce by itself, and which tables answer for which times. */
@NullMarked
package io.tarn.gateway.plan;

import org.jspecify.annotations.NullMarked;
