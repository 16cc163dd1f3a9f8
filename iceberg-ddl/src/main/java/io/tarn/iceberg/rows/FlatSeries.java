package io.tarn.iceberg.rows;

import io.tarn.wire.Exemplar;
import io.tarn.wire.Labels;
import io.tarn.wire.Sample;
import java.util.List;

/**
 * A series as it is stored and as PromQL sees it.
 *
 * @param labels with the host's labels and {@code __name__}
 * @param startTimeMillis 0 if unknown, or if the series counts nothing
 */
public record FlatSeries(
        Labels labels, boolean delta, long startTimeMillis, List<Sample> samples, List<Exemplar> exemplars) {
    public String metric() {
        return labels.get(Labels.METRIC_NAME);
    }
}
