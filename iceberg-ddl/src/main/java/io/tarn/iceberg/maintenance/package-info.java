/** How a maintenance run is asked for, and what it reports. */
@NullMarked
package io.tarn.iceberg.maintenance;

import org.jspecify.annotations.NullMarked;
