package io.tarn.sender;

import java.time.Duration;
import java.util.Random;

/** Waits that double, each drawn from the upper half of its span, so that a fleet does not return all at once. */
public final class Backoff {
    private final long firstMillis;
    private final long longestMillis;
    private final Random random;
    private long spanMillis;

    public Backoff(Duration first, Duration longest, Random random) {
        this.firstMillis = Math.min(first.toMillis(), longest.toMillis());
        this.longestMillis = longest.toMillis();
        this.random = random;
        this.spanMillis = firstMillis;
    }

    /** The wait after this failure. What the server asked for counts, up to the longest wait. */
    public Duration after(Outcome failure) {
        long span = Math.min(
                longestMillis, Math.max(spanMillis, 2 * failure.retryAfter().toMillis()));
        spanMillis = Math.min(longestMillis, 2 * spanMillis);
        return Duration.ofMillis(span / 2 + random.nextLong(span / 2 + 1));
    }

    public void reset() {
        spanMillis = firstMillis;
    }
}
