/** The agent's command, and the threads that collect and upload. */
@NullMarked
package io.tarn.agent;

import org.jspecify.annotations.NullMarked;
