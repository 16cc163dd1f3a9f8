/** What the agent tells its operator. */
@NullMarked
package io.tarn.agent.notice;

import org.jspecify.annotations.NullMarked;
