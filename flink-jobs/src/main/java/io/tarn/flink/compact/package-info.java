/** Rewrites small files as sorted ones, one UTC day each, without repeats. */
@NullMarked
package io.tarn.flink.compact;

import org.jspecify.annotations.NullMarked;
