package io.tarn.iceberg.samples;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SketchTest {
    private static double rounded(double value) {
        Sketch sketch = new Sketch();
        sketch.add(value, 1);
        return sketch.counts().firstKey();
    }

    @Test
    void aValueMovesLittleAndOnlyOnce() {
        Random random = new Random(1);
        for (int i = 0; i < 10_000; i++) {
            double value = random.nextGaussian() * Math.pow(10, random.nextInt(-300, 300));
            assertThat(Math.abs(rounded(value) / value - 1)).isLessThan(0.008);
            assertThat(rounded(rounded(value))).isEqualTo(rounded(value));
        }
        IntStream.rangeClosed(-128, 128)
                .forEach(whole -> assertThat(rounded(whole)).isEqualTo(whole));
        assertThat(rounded(Double.MAX_VALUE)).isFinite();
    }

    @Test
    void onlyFiniteValuesCount() {
        Sketch sketch = new Sketch();
        DoubleStream.of(0.0, -0.0, Double.NaN, Double.NEGATIVE_INFINITY).forEach(value -> sketch.add(value, 2));
        assertThat(sketch.counts()).isEqualTo(Map.of(0.0, 4L));
    }
}
