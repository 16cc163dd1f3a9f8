/** The Prometheus HTTP API, and Tarn's own routes beside it. */
@NullMarked
package io.tarn.gateway.http;

import org.jspecify.annotations.NullMarked;
