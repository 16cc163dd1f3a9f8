/** Finds the files and row groups of a table's snapshot that a read needs, with their deleted rows, and estimates what reading them costs. */
@NullMarked
package io.tarn.gateway.files.internal.table;

import org.jspecify.annotations.NullMarked;
