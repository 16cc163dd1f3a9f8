/** Rounds of samples from a source, and the checks on them. */
@NullMarked
package io.tarn.agent.metrics;

import org.jspecify.annotations.NullMarked;
