package io.tarn.gateway.syntax;

import io.tarn.config.Durations;
import java.math.BigInteger;
import java.time.Duration;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Pattern;

/** The spellings of a number. */
public final class Numbers {
    private static final Pattern DECIMAL = Pattern.compile("(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?");
    private static final Pattern SEPARATOR = Pattern.compile("(?<=[\\p{XDigit}xX])_(?=\\p{XDigit})");

    private Numbers() {}

    /** A literal of a query: decimal, hexadecimal, octal, or a duration in seconds. */
    static OptionalDouble literal(String text) {
        Optional<Duration> duration = Durations.parse(text);
        if (duration.isPresent()) {
            return OptionalDouble.of(duration.get().toMillis() / 1000.0);
        }
        String digits = SEPARATOR.matcher(text).replaceAll("");
        if (digits.matches("0[xX]\\p{XDigit}{1,16}")) {
            return OptionalDouble.of(new BigInteger(digits.substring(2), 16).doubleValue());
        }
        if (digits.matches("0[0-7]{1,21}")) {
            return OptionalDouble.of(new BigInteger(digits, 8).doubleValue());
        }
        return parse(digits).stream().filter(Double::isFinite).findFirst();
    }

    /** A number in a label or a parameter: a decimal with any sign, {@code Inf} or {@code NaN}. */
    public static OptionalDouble parse(String text) {
        boolean negative = text.startsWith("-");
        String unsigned = negative || text.startsWith("+") ? text.substring(1) : text;
        if (unsigned.equalsIgnoreCase("inf") || unsigned.equalsIgnoreCase("infinity")) {
            return OptionalDouble.of(negative ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY);
        }
        if (text.equalsIgnoreCase("nan")) {
            return OptionalDouble.of(Double.NaN);
        }
        boolean valid = unsigned.length() < 1000 && DECIMAL.matcher(unsigned).matches();
        return valid ? OptionalDouble.of(Double.parseDouble(text)) : OptionalDouble.empty();
    }
}
