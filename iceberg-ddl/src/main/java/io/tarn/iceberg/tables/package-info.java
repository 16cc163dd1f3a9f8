/** The tables: their names, columns and layout, each with a version. */
@NullMarked
package io.tarn.iceberg.tables;

import org.jspecify.annotations.NullMarked;
