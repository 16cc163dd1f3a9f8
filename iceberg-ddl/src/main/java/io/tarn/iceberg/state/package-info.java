/** How far the rollups reach and what retention has removed, as the tables record it. */
@NullMarked
package io.tarn.iceberg.state;

import org.jspecify.annotations.NullMarked;
