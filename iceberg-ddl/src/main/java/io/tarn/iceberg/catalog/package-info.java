/** Opens the Iceberg catalog, and creates and upgrades the tables in it. */
@NullMarked
package io.tarn.iceberg.catalog;

import org.jspecify.annotations.NullMarked;
