/** The client of the batch protocol. */
@NullMarked
package io.tarn.sender;

import org.jspecify.annotations.NullMarked;
