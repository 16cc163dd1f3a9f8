/** What the ingest and gateway listeners share: binding, routing, bounded requests and identity. */
@NullMarked
package io.tarn.http;

import org.jspecify.annotations.NullMarked;
