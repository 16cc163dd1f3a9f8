/** The frame that carries a batch through the agent's queue, the request and Kafka. */
@NullMarked
package io.tarn.wire.frame;

import org.jspecify.annotations.NullMarked;
