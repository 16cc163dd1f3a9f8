package io.tarn.agent.metrics;

import io.tarn.agent.settings.CheckSettings;
import io.tarn.wire.Labels;
import io.tarn.wire.Sample;
import io.tarn.wire.Series;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;

/** Works out what one check compares with its thresholds. */
final class CheckValues {
    final CheckSettings check;

    /** For rates: the samples of each source's round before. */
    private final Map<Labels, Map<Round.Key, Sample>> earlier = new HashMap<>();

    CheckValues(CheckSettings check) {
        this.check = check;
    }

    /** By the series' labels. A value is empty where it cannot be known, as at a rate's first sample. */
    Map<Labels, OptionalDouble> of(Labels source, List<Series> round) {
        Map<Round.Key, Sample> now = new LinkedHashMap<>();
        for (Series series : round) {
            if ((series.name().equals(check.metric())
                            || series.name().equals(check.divisor().orElse(null)))
                    && check.selects(series.labels())) {
                now.put(
                        new Round.Key(series.name(), series.labels()),
                        series.samples().get(0));
            }
        }
        Map<Round.Key, Sample> before = earlier.getOrDefault(source, Map.of());
        if (check.isRate()) {
            earlier.put(source, now);
        }
        Map<Labels, OptionalDouble> values = new LinkedHashMap<>();
        for (Round.Key key : now.keySet()) {
            if (key.name().equals(check.metric())) {
                double divisor = check.divisor()
                        .map(name -> value(new Round.Key(name, key.labels()), before, now))
                        .orElse(1.0);
                double value = value(key, before, now) / divisor;
                boolean known = !check.isRate()
                        || (before.containsKey(key)
                                && before.get(key).timeMillis() < now.get(key).timeMillis());
                values.put(key.labels(), known ? OptionalDouble.of(value) : OptionalDouble.empty());
            }
        }
        return values;
    }

    /** NaN, which breaches no threshold, if a sample is missing. */
    private double value(Round.Key key, Map<Round.Key, Sample> before, Map<Round.Key, Sample> now) {
        Sample last = now.get(key);
        Sample first = before.get(key);
        if (last == null || !check.isRate()) {
            return last == null ? Double.NaN : last.value();
        }
        if (first == null) {
            return Double.NaN;
        }
        double rise = last.value() < first.value() ? last.value() : last.value() - first.value();
        return 1000 * rise / (last.timeMillis() - first.timeMillis());
    }
}
