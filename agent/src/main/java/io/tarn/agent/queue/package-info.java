/** The batches on disk, with the state that advances together with them, and their upload. */
@NullMarked
package io.tarn.agent.queue;

import org.jspecify.annotations.NullMarked;
