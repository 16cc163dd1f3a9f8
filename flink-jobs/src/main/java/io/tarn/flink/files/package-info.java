/** Reads, writes and replaces a table's data files. */
@NullMarked
package io.tarn.flink.files;

import org.jspecify.annotations.NullMarked;
