package io.tarn.config;

import java.time.Duration;

/**
 * The {@code [tail]} table: the recent data that the gateway holds in memory.
 *
 * @param window how far back it reaches while memory allows
 */
public record TailSettings(Duration window, long maxBytes, long maxLogBytes) {
    static TailSettings read(Section section) {
        return new TailSettings(
                section.duration("window", Duration.ofHours(1), Duration.ZERO, Duration.ofDays(7)),
                section.number("max_bytes", 256L << 20, 1 << 20, Long.MAX_VALUE),
                section.number("max_log_bytes", 256L << 20, 1 << 20, Long.MAX_VALUE));
    }
}
