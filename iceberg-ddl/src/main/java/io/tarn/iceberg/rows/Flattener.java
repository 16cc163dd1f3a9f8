package io.tarn.iceberg.rows;

import static java.util.Objects.requireNonNullElse;

import io.tarn.wire.Exemplar;
import io.tarn.wire.FloatText;
import io.tarn.wire.HistogramSample;
import io.tarn.wire.Labels;
import io.tarn.wire.MetricKind;
import io.tarn.wire.Sample;
import io.tarn.wire.Series;
import io.tarn.wire.Temporality;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** Gives each series its full labels, and turns a histogram into its {@code _bucket}, {@code _sum} and {@code _count}. */
public final class Flattener {
    private Flattener() {}

    public static List<FlatSeries> flatten(Labels hostLabels, Series series) {
        Labels labels = hostLabels.withAll(series.labels());
        if (!series.histograms().isEmpty()) {
            return flattenHistogram(labels, series);
        }
        if (series.samples().isEmpty() && series.exemplars().isEmpty()) {
            return List.of();
        }
        return List.of(part(series, labels, "", series.samples(), series.exemplars()));
    }

    private static List<FlatSeries> flattenHistogram(Labels labels, Series series) {
        NavigableMap<Double, List<Sample>> buckets = new TreeMap<>();
        List<Sample> sums = new ArrayList<>();
        List<Sample> counts = new ArrayList<>();
        for (HistogramSample sample : series.histograms()) {
            for (HistogramSample.Bucket bucket : sample.buckets()) {
                if (bucket.upperBound() != Double.POSITIVE_INFINITY) {
                    // Adding zero turns -0 into 0.
                    buckets.computeIfAbsent(bucket.upperBound() + 0.0, bound -> new ArrayList<>())
                            .add(sample(sample, bucket.count()));
                }
            }
            sums.add(sample(sample, sample.sum()));
            counts.add(sample(sample, sample.count()));
        }
        buckets.put(Double.POSITIVE_INFINITY, counts);

        Map<Double, List<Exemplar>> exemplars = new HashMap<>();
        for (Exemplar exemplar : series.exemplars()) {
            Double bound = requireNonNullElse(buckets.ceilingKey(exemplar.value()), Double.POSITIVE_INFINITY);
            exemplars.computeIfAbsent(bound, key -> new ArrayList<>()).add(exemplar);
        }
        List<FlatSeries> parts = new ArrayList<>();
        buckets.forEach((bound, samples) -> parts.add(part(
                series,
                labels.with("le", FloatText.bound(bound)),
                "_bucket",
                samples,
                exemplars.getOrDefault(bound, List.of()))));
        parts.add(part(series, labels, "_sum", sums, List.of()));
        parts.add(part(series, labels, "_count", counts, List.of()));
        return parts;
    }

    private static Sample sample(HistogramSample histogram, double value) {
        return histogram.stale()
                ? Sample.staleMarker(histogram.timeMillis())
                : Sample.of(histogram.timeMillis(), value);
    }

    private static FlatSeries part(
            Series series, Labels labels, String suffix, List<Sample> samples, List<Exemplar> exemplars) {
        boolean counts = series.kind() != MetricKind.GAUGE && series.kind() != MetricKind.GAUGE_HISTOGRAM;
        return new FlatSeries(
                labels.with(Labels.METRIC_NAME, series.name() + suffix),
                counts && series.temporality() == Temporality.DELTA,
                counts ? series.startTimeMillis() : 0,
                samples,
                exemplars);
    }
}
