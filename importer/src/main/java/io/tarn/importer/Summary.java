package io.tarn.importer;

import io.tarn.config.Retained;
import io.tarn.importer.read.Findings;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** The totals of an import, and what is left to do after it. */
public record Summary(long samples, long logs, long skippedLines, Instant oldest) {
    static final Summary NOTHING = new Summary(0, 0, 0, Instant.MAX);

    /** That of {@link Retained#SAMPLES} and {@link Retained#LOGS}. Ingest does not tell what is configured. */
    private static final Duration DEFAULT_RETENTION = Duration.ofDays(30);

    Summary plus(Findings file) {
        return new Summary(
                samples + file.samples(),
                logs + file.logs(),
                skippedLines + file.wrongLines(),
                file.oldest().isBefore(oldest) ? file.oldest() : oldest);
    }

    /** Such as "1,200 samples and 1 log line". */
    public String amounts() {
        List<String> parts = new ArrayList<>();
        if (samples > 0) {
            parts.add(count(samples, "sample"));
        }
        if (logs > 0) {
            parts.add(count(logs, "log line"));
        }
        String skipped = skippedLines == 0 ? "" : " (" + count(skippedLines, "wrong line") + " skipped)";
        return (parts.isEmpty() ? "nothing" : String.join(" and ", parts)) + skipped;
    }

    public boolean outlivesDefaultRetention(Instant now) {
        return oldest.isBefore(now.minus(DEFAULT_RETENTION));
    }

    private static String count(long number, String noun) {
        return String.format(Locale.ROOT, "%,d %s%s", number, noun, number == 1 ? "" : "s");
    }
}
