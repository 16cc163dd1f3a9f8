/** Loki's push protocol, in JSON and protobuf. */
@NullMarked
package io.tarn.ingest.loki;

import org.jspecify.annotations.NullMarked;
