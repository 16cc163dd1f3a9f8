package io.tarn.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class PacedInputTest {
    private static int readAll(int bytesPerSecond) throws IOException {
        AtomicLong clock = new AtomicLong();
        InputStream body = new ByteArrayInputStream(new byte[1 << 20]) {
            @Override
            public synchronized int read(byte[] bytes, int offset, int length) {
                int count = super.read(bytes, offset, Math.min(length, 100));
                clock.addAndGet(TimeUnit.SECONDS.toNanos(count) / bytesPerSecond);
                return count;
            }
        };
        return new PacedInput(body, Duration.ofSeconds(5), clock::get).readAllBytes().length;
    }

    @Test
    void aSlowLinkIsServedAndATrickleIsCutOff() throws Exception {
        assertThat(readAll(20_000)).isEqualTo(1 << 20);
        assertThatThrownBy(() -> readAll(100)).hasMessageContaining("too slowly");
    }
}
