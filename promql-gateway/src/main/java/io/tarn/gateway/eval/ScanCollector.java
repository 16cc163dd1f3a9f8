package io.tarn.gateway.eval;

import io.tarn.wire.Labels;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;

/** Puts together a scan's result from parts that each cover some of its steps. A later part overwrites. */
public final class ScanCollector {
    private final Map<Labels, StepSeries.Builder> series = new LinkedHashMap<>();
    private final Set<String> metricNames = new HashSet<>();
    private final QueryContext context;
    private long points;

    public ScanCollector(QueryContext context) {
        this.context = context;
    }

    /** The part's step 0 is step {@code firstStep} of the whole. */
    public void add(ScanResult part, int firstStep) {
        metricNames.addAll(part.metricNames());
        for (StepSeries added : part.series()) {
            StepSeries.Builder builder = series.computeIfAbsent(added.labels(), labels -> new StepSeries.Builder());
            points -= builder.span();
            points += builder.setAll(added, firstStep).span();
            context.checkRoomFor(points);
        }
        context.checkSeries(series.size());
    }

    public ScanResult result() {
        return new ScanResult(
                series.entrySet().stream()
                        .map(entry -> entry.getValue().build(entry.getKey()))
                        .toList(),
                metricNames);
    }
}
