/** Typed settings for every role, read from TOML files. */
@NullMarked
package io.tarn.config;

import org.jspecify.annotations.NullMarked;
