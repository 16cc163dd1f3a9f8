package io.tarn.agent.metrics;

import io.tarn.wire.Labels;
import io.tarn.wire.MetricKind;
import io.tarn.wire.Sample;
import io.tarn.wire.Series;
import io.tarn.wire.Temporality;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The samples that one source gave at one time. Of two for the same series and time, the first counts. */
public final class Round {
    /** What tells one series from another. */
    record Key(String name, Labels labels) {}

    private final long timeMillis;
    private final Labels sourceLabels;
    private final Map<Key, Series> current = new LinkedHashMap<>();
    private final List<Series> backdated = new ArrayList<>();
    private boolean failed;

    public Round(long timeMillis, Labels sourceLabels) {
        this.timeMillis = timeMillis;
        this.sourceLabels = sourceLabels;
    }

    public long timeMillis() {
        return timeMillis;
    }

    public void gauge(String name, String help, double value, String... labels) {
        add(MetricKind.GAUGE, name, help, value, labels);
    }

    public void counter(String name, String help, double value, String... labels) {
        add(MetricKind.COUNTER, name, help, value, labels);
    }

    /** Labels are names and values in turn. */
    public void add(MetricKind kind, String name, String help, double value, String... labels) {
        add(new Series(
                name,
                sourceLabels.withAll(Labels.of(labels)),
                kind,
                "",
                help,
                Temporality.CUMULATIVE,
                0,
                List.of(Sample.of(timeMillis, value)),
                List.of(),
                List.of()));
    }

    /** It has one sample, of this round's time, and the source's labels. */
    void add(Series series) {
        current.putIfAbsent(new Key(series.name(), series.labels()), series);
    }

    /** A sample with a time of its own, which gets no stale marker when it ends. */
    void addBackdated(Series series) {
        backdated.add(series);
    }

    void clear() {
        current.clear();
        backdated.clear();
    }

    /** What is missing from this round is unknown, so it resolves no alert. */
    public void fail() {
        failed = true;
    }

    boolean hasFailed() {
        return failed;
    }

    Set<Key> keys() {
        return current.keySet();
    }

    int size() {
        return current.size() + backdated.size();
    }

    public List<Series> series() {
        List<Series> all = new ArrayList<>(current.values());
        all.addAll(backdated);
        return all;
    }
}
