/** The private listener: PromQL over Trino and the live tail. */
@NullMarked
package io.tarn.gateway;

import org.jspecify.annotations.NullMarked;
