package io.tarn.gateway.syntax;

import io.tarn.config.Durations;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The ways to read a label as a number. */
public enum Quantity {
    NUMBER,
    /** In seconds, from forms such as {@code 1.5h} or {@code 2m3.5s}. */
    DURATION,
    /** From forms such as {@code 20MB} or {@code 1.5 KiB}. */
    BYTES;

    private static final String DECIMAL = "(\\d{1,30}+(?:\\.\\d{0,30}+)?|\\.\\d{1,30}+)";
    private static final Pattern TIME = Pattern.compile(DECIMAL + "(ns|[uµμ]s|ms|s|m|h|d|w)");
    private static final Pattern SIZE = Pattern.compile("(?i)" + DECIMAL + " ?(?:([kmgtpe])(i?))?b?");

    public OptionalDouble parse(String text) {
        return switch (this) {
            case NUMBER -> Numbers.parse(text);
            case DURATION -> seconds(text);
            case BYTES -> bytes(text);
        };
    }

    private static OptionalDouble seconds(String text) {
        int at = text.startsWith("-") || text.startsWith("+") ? 1 : 0;
        // Exact, so that 0.3s equals 300ms.
        BigDecimal nanos = BigDecimal.ZERO;
        Matcher part = TIME.matcher(text);
        do {
            if (!part.region(at, text.length()).lookingAt()) {
                return text.equals("0") ? OptionalDouble.of(0) : OptionalDouble.empty();
            }
            nanos = nanos.add(new BigDecimal(part.group(1))
                    .multiply(BigDecimal.valueOf(unit(part.group(2)).toNanos())));
            at = part.end();
        } while (at < text.length());
        return OptionalDouble.of((text.startsWith("-") ? -1 : 1) * nanos.doubleValue() / 1e9);
    }

    private static Duration unit(String name) {
        return Durations.parse("1" + name).orElse(Duration.ofNanos(name.equals("ns") ? 1 : 1000));
    }

    private static OptionalDouble bytes(String text) {
        Matcher size = SIZE.matcher(text);
        if (!size.matches()) {
            return OptionalDouble.empty();
        }
        int power =
                size.group(2) == null ? 0 : 1 + "kmgtpe".indexOf(size.group(2).toLowerCase(Locale.ROOT));
        BigDecimal unit = BigDecimal.valueOf("i".equalsIgnoreCase(size.group(3)) ? 1024 : 1000)
                .pow(power);
        return OptionalDouble.of(
                Math.floor(new BigDecimal(size.group(1)).multiply(unit).doubleValue()));
    }
}
