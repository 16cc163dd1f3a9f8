/** The host's metrics, under the node exporter's names. */
@NullMarked
package io.tarn.agent.host;

import org.jspecify.annotations.NullMarked;
