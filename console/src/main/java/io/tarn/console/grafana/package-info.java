/** Turns dashboards into Grafana's JSON, as far as they are PromQL. */
@NullMarked
package io.tarn.console.grafana;

import org.jspecify.annotations.NullMarked;
