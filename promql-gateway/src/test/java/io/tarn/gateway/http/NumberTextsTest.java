package io.tarn.gateway.http;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarn.wire.FloatText;
import java.math.BigDecimal;
import java.util.Random;
import org.junit.jupiter.api.Test;

class NumberTextsTest {
    private static void check(double value) {
        assertThat(Json.value(value)).isEqualTo(FloatText.sample(value));
        assertThat(Json.value(-value)).isEqualTo(FloatText.sample(-value));
    }

    @Test
    void aValueIsSpelledAsBySlowExactArithmetic() {
        Random random = new Random(1);
        for (int exponent = -324; exponent <= 309; exponent++) {
            for (String digits : new String[] {"0", "1", "2", "1.5", "9.999", "1.2345678901234567"}) {
                check(Double.parseDouble(digits + "e" + exponent));
            }
        }
        for (int i = 0; i < 20_000; i++) {
            check(Double.longBitsToDouble(random.nextLong()));
            check(random.nextDouble() * Math.pow(10, random.nextInt(-9, 24)));
        }
    }

    @Test
    void aTimeHasAsManyDecimalsAsItNeeds() {
        for (long millis = -2500; millis <= 2500; millis++) {
            assertThat(NumberTexts.appendSeconds(new StringBuilder(), millis))
                    .hasToString(
                            BigDecimal.valueOf(millis, 3).stripTrailingZeros().toPlainString());
        }
    }
}
