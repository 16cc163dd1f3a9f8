/** Joins the live tail and the tables into one store, with no gap and no double count where they meet. */
@NullMarked
package io.tarn.gateway.store;

import org.jspecify.annotations.NullMarked;
