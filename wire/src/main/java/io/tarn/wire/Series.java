package io.tarn.wire;

import java.util.List;
import java.util.function.LongConsumer;

/**
 * A series' definition with its samples. One with no samples at all only describes the metric family of its name.
 *
 * @param name the metric name; remote write allows it to be empty
 * @param labels without {@code __name__}
 * @param startTimeMillis when the counter or histogram began to count, or 0 if unknown
 * @param histograms samples of a whole classic histogram, in place of {@code samples}
 */
public record Series(
        String name,
        Labels labels,
        MetricKind kind,
        String unit,
        String help,
        Temporality temporality,
        long startTimeMillis,
        List<Sample> samples,
        List<HistogramSample> histograms,
        List<Exemplar> exemplars) {
    /** A cumulative series of plain samples, with no description. */
    public static Series of(String name, Labels labels, MetricKind kind, List<Sample> samples) {
        return new Series(name, labels, kind, "", "", Temporality.CUMULATIVE, 0, samples, List.of(), List.of());
    }

    /** The times of its samples, histogram samples and exemplars. */
    public void forEachTime(LongConsumer each) {
        samples.forEach(sample -> each.accept(sample.timeMillis()));
        histograms.forEach(sample -> each.accept(sample.timeMillis()));
        exemplars.forEach(exemplar -> each.accept(exemplar.timeMillis()));
    }

    /** The same definition with other histogram samples and exemplars. */
    public Series withHistograms(List<HistogramSample> newHistograms, List<Exemplar> newExemplars) {
        return new Series(
                name, labels, kind, unit, help, temporality, startTimeMillis, samples, newHistograms, newExemplars);
    }
}
