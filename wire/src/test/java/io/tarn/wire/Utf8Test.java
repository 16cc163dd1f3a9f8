package io.tarn.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class Utf8Test {
    @ParameterizedTest
    @CsvSource({"abc, 3", "äö, 4", "€€, 6", "😀, 4"})
    void textIsMeasuredInBytes(String text, int bytes) {
        assertThat(Utf8.fits(text, bytes)).isTrue();
        assertThat(Utf8.fits(text, bytes - 1)).isFalse();
    }

    @Test
    void aReplacementCharacterIsValidButBytesThatNeedOneAreNot() {
        byte[] bytes = "a\uFFFDb".getBytes(UTF_8);
        assertThat(Utf8.decode(bytes, 1, 4)).isEqualTo("\uFFFDb");
        assertThat(Utf8.decode(bytes, 0, 3)).isNull();
    }

    @Test
    void onlyHalvesOfPairsAreReplaced() {
        assertThat(Utf8.wellFormed("\uDE00😀\uD83D")).isEqualTo("\uFFFD😀\uFFFD");
    }
}
