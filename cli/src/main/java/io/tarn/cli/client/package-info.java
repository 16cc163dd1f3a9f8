/** Talks to a running gateway or Trino. */
@NullMarked
package io.tarn.cli.client;

import org.jspecify.annotations.NullMarked;
