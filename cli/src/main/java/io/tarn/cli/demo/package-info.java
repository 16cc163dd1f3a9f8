/** A made-up fleet that sends its telemetry through ingest. */
@NullMarked
package io.tarn.cli.demo;

import org.jspecify.annotations.NullMarked;
