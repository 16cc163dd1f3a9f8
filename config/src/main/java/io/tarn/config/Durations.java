package io.tarn.config;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Durations as Prometheus writes them: {@code 1h30m}, largest unit first. */
public final class Durations {
    private static final List<String> UNITS = List.of("y", "w", "d", "h", "m", "s", "ms");
    private static final long[] MILLIS = {31_536_000_000L, 604_800_000, 86_400_000, 3_600_000, 60_000, 1000, 1};
    private static final int DAYS = UNITS.indexOf("d");
    private static final Pattern FORM = Pattern.compile(
            UNITS.stream().map(unit -> "(?:(\\d+)" + unit + ")?").collect(Collectors.joining()));

    private Durations() {}

    /** Empty if the text is no duration, or one too long for 64 bits of milliseconds. */
    public static Optional<Duration> parse(String text) {
        Matcher matcher = FORM.matcher(text);
        if (text.isEmpty() || !matcher.matches()) {
            return Optional.empty();
        }
        try {
            long millis = 0;
            for (int i = 0; i < MILLIS.length; i++) {
                String count = matcher.group(i + 1);
                millis = count == null
                        ? millis
                        : Math.addExact(millis, Math.multiplyExact(Long.parseLong(count), MILLIS[i]));
            }
            return Optional.of(Duration.ofMillis(millis));
        } catch (ArithmeticException | NumberFormatException e) {
            return Optional.empty();
        }
    }

    public static String format(Duration duration) {
        StringBuilder text = new StringBuilder(duration.isNegative() ? "-" : "");
        long rest = duration.abs().toMillis();
        for (int i = DAYS; i < MILLIS.length; i++) {
            if (rest >= MILLIS[i]) {
                text.append(rest / MILLIS[i]).append(UNITS.get(i));
                rest %= MILLIS[i];
            }
        }
        return duration.toMillis() == 0 ? "0s" : text.toString();
    }
}
