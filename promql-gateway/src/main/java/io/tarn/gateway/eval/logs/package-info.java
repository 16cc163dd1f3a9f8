/** Searches logs and alerts, and runs LogQL's pipelines. The tables narrow a search, and this package has the last word on each line. */
@NullMarked
package io.tarn.gateway.eval.logs;

import org.jspecify.annotations.NullMarked;
