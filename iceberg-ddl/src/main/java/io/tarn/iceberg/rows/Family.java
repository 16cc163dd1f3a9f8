package io.tarn.iceberg.rows;

import io.tarn.wire.MetricKind;
import io.tarn.wire.Series;
import java.util.List;
import java.util.Optional;

/** What a metric family was declared to be. */
public record Family(String name, MetricKind kind, String unit, String help) {
    /** The endings that a histogram's or summary's series add to the name of their family. */
    public static final List<String> SUFFIXES = List.of("_bucket", "_sum", "_count", "_gsum", "_gcount");

    /** The endings of series that only count upwards. */
    public static final List<String> COUNTER_SUFFIXES = List.of("_total", "_sum", "_count", "_bucket");

    public static boolean isNamedLikeCounter(String metric) {
        return COUNTER_SUFFIXES.stream().anyMatch(metric::endsWith);
    }

    /** The family that a series describes, unless it says nothing about it. */
    public static Optional<Family> of(Series series) {
        if (series.name().isEmpty()
                || (series.kind() == MetricKind.UNKNOWN
                        && series.unit().isEmpty()
                        && series.help().isEmpty())) {
            return Optional.empty();
        }
        String name = series.name();
        if (isComposite(series.kind())
                && !series.samples().isEmpty()
                && series.labels().get("quantile").isEmpty()) {
            name = withoutSuffix(name);
        }
        return Optional.of(new Family(name, series.kind(), series.unit(), series.help()));
    }

    /** Whether a family of this kind is made of series with {@link #SUFFIXES}. */
    public static boolean isComposite(MetricKind kind) {
        return kind == MetricKind.HISTOGRAM || kind == MetricKind.GAUGE_HISTOGRAM || kind == MetricKind.SUMMARY;
    }

    public static String withoutSuffix(String name) {
        for (String suffix : SUFFIXES) {
            if (name.endsWith(suffix) && name.length() > suffix.length()) {
                return name.substring(0, name.length() - suffix.length());
            }
        }
        return name;
    }
}
