package io.tarn.gateway.eval;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarn.gateway.syntax.QueryTimes;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Compares the values of two answers. */
public final class Points {
    private Points() {}

    /** By labels and time, as the keys of an answer over HTTP are. */
    public static Map<String, Double> of(QueryResult result, QueryTimes times) {
        Map<String, Double> values = new TreeMap<>();
        for (StepSeries found : ((QueryResult.Steps) result).series()) {
            IntStream.range(found.from(), found.to())
                    .filter(found::has)
                    .forEach(step -> values.put(
                            found.labels() + "@" + (times.start() + step * times.step()), found.value(step)));
        }
        return values;
    }

    public static void assertSame(Map<String, Double> actual, Map<String, Double> expected, String description) {
        assertThat(actual.keySet()).as(description).isEqualTo(expected.keySet());
        expected.forEach((key, wanted) -> {
            double found = actual.get(key);
            boolean same = Double.compare(found + 0.0, wanted + 0.0) == 0
                    || (Double.isFinite(wanted) && Math.abs(found - wanted) <= 1e-9 * Math.abs(wanted));
            assertThat(same)
                    .as("%s: %s is %s, and should be %s", description, key, found, wanted)
                    .isTrue();
        });
    }
}
