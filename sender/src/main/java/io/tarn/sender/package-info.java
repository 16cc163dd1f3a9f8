/** The client of ingest. */
@NullMarked
package io.tarn.sender;

import org.jspecify.annotations.NullMarked;
