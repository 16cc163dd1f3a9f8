package io.tarn.wire;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FloatTextTest {
    @ParameterizedTest
    @CsvSource({
        "1, 1, 1.0",
        "-0.0, -0, 0.0",
        "0.005, 0.005, 0.005",
        "1e-5, 0.00001, 1e-05",
        "1.5e-7, 1.5e-07, 1.5e-07",
        "1e6, 1000000, 1e+06",
        "1e21, 1e+21, 1e+21",
        "2e23, 2e+23, 2e+23",
        "4.9e-324, 5e-324, 5e-324",
        "Infinity, +Inf, +Inf",
        "NaN, NaN, NaN"
    })
    void spellsNumbersAsPrometheusDoes(double value, String sample, String bound) {
        assertThat(FloatText.sample(value)).isEqualTo(sample);
        assertThat(FloatText.bound(value)).isEqualTo(bound);
    }

    @Test
    void everyNumberReadsBack() {
        new Random(1)
                .longs(5000)
                .mapToDouble(Double::longBitsToDouble)
                .filter(Double::isFinite)
                .forEach(value -> {
                    assertThat(Double.parseDouble(FloatText.sample(value))).isEqualTo(value);
                    assertThat(FloatText.plain(value)).doesNotContain("e");
                });
    }
}
