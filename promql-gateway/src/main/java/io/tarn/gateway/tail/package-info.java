/** The recent records of the topic, held in memory: all that is not committed yet, and what else fits. */
@NullMarked
package io.tarn.gateway.tail;

import org.jspecify.annotations.NullMarked;
