package io.tarn.gateway.files.internal.scan;

import io.tarn.gateway.files.internal.index.IndexedSeries;
import io.tarn.gateway.files.internal.table.SeriesIds;
import io.tarn.lakefiles.internal.read.ColumnChunk;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The series of one read, numbered in the order of the files. */
final class Wanted {
    private final List<IndexedSeries> series;
    private final SeriesIds ids = new SeriesIds();
    private final long[] sortedHighs;
    private final Set<String> metrics = new HashSet<>();

    /** They are distinct, and in {@link IndexedSeries#FILE_ORDER}. */
    Wanted(List<IndexedSeries> series) {
        this.series = series;
        sortedHighs = new long[series.size()];
        for (IndexedSeries one : series) {
            sortedHighs[ids.add(one.high(), one.low())] = one.high();
            metrics.add(one.metric());
        }
        Arrays.sort(sortedHighs);
    }

    int size() {
        return series.size();
    }

    IndexedSeries get(int number) {
        return series.get(number);
    }

    SeriesIds ids() {
        return ids;
    }

    Set<String> metrics() {
        return metrics;
    }

    /** How many have an id within the bounds of a chunk of {@code series_hi}, or nearly so if two share half an id. */
    int countWithin(ColumnChunk highs) {
        int first = Arrays.binarySearch(sortedHighs, highs.lowest());
        int last = Arrays.binarySearch(sortedHighs, highs.highest());
        return Math.max(
                first >= 0 || last >= 0 ? 1 : 0,
                (last >= 0 ? last + 1 : -last - 1) - (first >= 0 ? first : -first - 1));
    }
}
