package io.tarn.gateway.files.internal.index;

import io.tarn.wire.Labels;
import java.util.Comparator;

/** A series' id and its labels, which include {@code __name__}. */
public record IndexedSeries(long high, long low, String metric, Labels labels) {
    /** The order of a tenant's series in a sorted file. */
    public static final Comparator<IndexedSeries> FILE_ORDER = (left, right) -> {
        int order = left.metric.equals(right.metric) ? 0 : Labels.compareText(left.metric, right.metric);
        order = order != 0 ? order : Long.compare(left.high, right.high);
        return order != 0 ? order : Long.compare(left.low, right.low);
    };
}
