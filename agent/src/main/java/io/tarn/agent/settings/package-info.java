/** What agent.toml says. */
@NullMarked
package io.tarn.agent.settings;

import org.jspecify.annotations.NullMarked;
