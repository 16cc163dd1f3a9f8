package io.tarn.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;

/** Compares the values of two answers. */
final class Points {
    private Points() {}

    static void assertSame(Map<String, Double> actual, Map<String, Double> expected, String description) {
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
