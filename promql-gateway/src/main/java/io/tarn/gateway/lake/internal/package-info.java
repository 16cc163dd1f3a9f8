/** What the two readers of the tables share, Trino's SQL and the gateway's own: their interface, the pinned snapshot, and the choice of tables for a read. */
@NullMarked
package io.tarn.gateway.lake.internal;

import org.jspecify.annotations.NullMarked;
