/** Follows log files through rotation and restarts. */
@NullMarked
package io.tarn.agent.logs;

import org.jspecify.annotations.NullMarked;
