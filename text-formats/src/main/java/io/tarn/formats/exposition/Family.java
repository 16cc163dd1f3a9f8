package io.tarn.formats.exposition;

import io.tarn.wire.MetricKind;
import java.util.List;

/**
 * What the {@code TYPE}, {@code UNIT} and {@code HELP} lines say of a group of samples.
 *
 * @param name as those lines gave it, or the sample's own if there were none
 */
public record Family(String name, MetricKind kind, String unit, String help) {
    private static final List<String> COUNTER_PARTS = List.of("_total", "_created");
    private static final List<String> HISTOGRAM_PARTS = List.of("_bucket", "_sum", "_count", "_created");
    private static final List<String> GAUGE_HISTOGRAM_PARTS = List.of("_bucket", "_gsum", "_gcount");
    private static final List<String> SUMMARY_PARTS = List.of("_sum", "_count", "_created");
    private static final List<String> INFO_PARTS = List.of("_info");

    public static Family undeclared(String name) {
        return new Family(name, MetricKind.UNKNOWN, "", "");
    }

    boolean includes(String sampleName) {
        if (!sampleName.startsWith(name)) {
            return false;
        }
        return sampleName.length() == name.length() || suffixes().contains(sampleName.substring(name.length()));
    }

    private List<String> suffixes() {
        return switch (kind) {
            case COUNTER -> COUNTER_PARTS;
            case HISTOGRAM -> HISTOGRAM_PARTS;
            case GAUGE_HISTOGRAM -> GAUGE_HISTOGRAM_PARTS;
            case SUMMARY -> SUMMARY_PARTS;
            case INFO -> INFO_PARTS;
            case UNKNOWN, GAUGE, STATE_SET -> List.of();
        };
    }
}
