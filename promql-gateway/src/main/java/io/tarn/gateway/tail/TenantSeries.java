package io.tarn.gateway.tail;

import com.github.benmanes.caffeine.cache.Interner;
import io.tarn.gateway.syntax.LabelMatcher;
import io.tarn.iceberg.rows.FlatSeries;
import io.tarn.wire.Labels;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** One tenant's series, by metric. */
final class TenantSeries {
    private static final int OWN_BYTES = 500;

    /** Series share most of their text. */
    private static final Interner<String> TEXTS = Interner.newWeakInterner();

    private final Map<String, Map<Labels, TailSeries>> byMetric = new HashMap<>();
    private final long firstArrivalMillis;
    private long newestDropped;
    private long bytes = OWN_BYTES;

    TenantSeries(long firstArrivalMillis, long newestDropped) {
        this.firstArrivalMillis = firstArrivalMillis;
        this.newestDropped = newestDropped;
    }

    long firstArrivalMillis() {
        return firstArrivalMillis;
    }

    /** The latest time of any sample that has left. */
    long newestDropped() {
        return newestDropped;
    }

    long bytes() {
        return bytes;
    }

    boolean isEmpty() {
        return byMetric.isEmpty();
    }

    void append(FlatSeries added, int epoch) {
        Map<Labels, TailSeries> ofMetric = byMetric.computeIfAbsent(added.metric(), metric -> new LinkedHashMap<>());
        TailSeries series = ofMetric.get(added.labels());
        if (series == null) {
            series = new TailSeries(
                    added.labels().shared(TEXTS::intern), added.samples().size());
            ofMetric.put(series.labels(), series);
        } else {
            bytes -= series.bytes();
        }
        series.append(added, epoch);
        bytes += series.bytes();
    }

    void dropCommitted(long untilMillis, int committedEpoch) {
        bytes = OWN_BYTES;
        for (Map<Labels, TailSeries> ofMetric : byMetric.values()) {
            ofMetric.replaceAll((labels, series) -> series.withoutCommitted(
                    untilMillis, committedEpoch, time -> newestDropped = Math.max(newestDropped, time)));
            ofMetric.values().removeIf(series -> series.size() == 0);
            ofMetric.values().forEach(series -> bytes += series.bytes());
        }
        byMetric.values().removeIf(Map::isEmpty);
    }

    /** A superset of the series that match. Only their names are tested, and only where that takes no pattern. */
    List<TailSeries> candidates(List<LabelMatcher> matchers) {
        Set<String> metrics = LabelMatcher.listedMetrics(matchers).orElse(byMetric.keySet());
        List<TailSeries> found = new ArrayList<>();
        metrics.forEach(
                metric -> found.addAll(byMetric.getOrDefault(metric, Map.of()).values()));
        return found;
    }
}
