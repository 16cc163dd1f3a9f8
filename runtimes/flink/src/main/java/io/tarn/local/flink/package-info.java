/** The local stack's Flink. */
@NullMarked
package io.tarn.local.flink;

import org.jspecify.annotations.NullMarked;
