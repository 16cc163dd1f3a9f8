package io.tarn.iceberg.maintenance;

import java.time.Duration;
import java.util.Optional;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The value of a record in the maintenance topic.
 *
 * @param dryRun whether only to say what would be done
 */
public record RunRequest(String runId, boolean dryRun) {
    /** As long as {@code tarn maintain} can wait. An older request is ignored. */
    public static final Duration LIFETIME = Duration.ofHours(1);

    private static final Pattern FORM = Pattern.compile("1 ([0-9a-f-]{36}) (run|dry-run)");

    /** No run that serves a living request began before this, even by a clock that is hours off. */
    public static long earliestRelevantMillis(long nowMillis) {
        return nowMillis - Duration.ofDays(1).toMillis();
    }

    public static RunRequest create(boolean dryRun) {
        return new RunRequest(UUID.randomUUID().toString(), dryRun);
    }

    /** Empty for any text that is not a request of this version. */
    public static Optional<RunRequest> parse(String text) {
        Matcher matcher = FORM.matcher(text);
        return matcher.matches()
                ? Optional.of(new RunRequest(matcher.group(1), matcher.group(2).equals("dry-run")))
                : Optional.empty();
    }

    public String format() {
        return "1 " + runId + (dryRun ? " dry-run" : " run");
    }
}
