package io.tarn.gateway.eval;

import java.util.List;
import java.util.Set;

/**
 * The answer to a scan.
 *
 * @param series in any order, each label set once: the full labels, or with a reduction those of the group. Empty
 *     series are ignored.
 * @param metricNames of the metrics that contributed a value; at least one that has no counter's suffix, if any did
 */
public record ScanResult(List<StepSeries> series, Set<String> metricNames) {}
