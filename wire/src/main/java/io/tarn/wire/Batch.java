package io.tarn.wire;

import java.util.List;

/**
 * What one upload carries.
 *
 * @param hostLabels added to every series, log record and alert; a series' own label of the same name stands
 */
public record Batch(BatchKey key, Labels hostLabels, List<Series> series, List<LogRecord> logs, List<Alert> alerts) {}
