package io.tarn.formats.exposition;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.OptionalLong;

/** Numbers as the text formats spell them. */
public final class Numbers {
    private static final int MAX_TIME_CHARACTERS = 64;
    private static final double MAX_SECONDS = 9e15;

    private Numbers() {}

    /** A decimal, an infinity or NaN. Empty for Java's own spellings, such as {@code 1f}, and on overflow. */
    public static OptionalDouble value(String text) {
        if (!hasOnlyDecimalCharacters(text)) {
            return switch (text.toLowerCase(Locale.ROOT)) {
                case "nan" -> OptionalDouble.of(Double.NaN);
                case "inf", "+inf", "infinity", "+infinity" -> OptionalDouble.of(Double.POSITIVE_INFINITY);
                case "-inf", "-infinity" -> OptionalDouble.of(Double.NEGATIVE_INFINITY);
                default -> OptionalDouble.empty();
            };
        }
        try {
            double value = Double.parseDouble(text);
            return Double.isInfinite(value) ? OptionalDouble.empty() : OptionalDouble.of(value);
        } catch (NumberFormatException e) {
            return OptionalDouble.empty();
        }
    }

    static OptionalLong whole(String text) {
        try {
            return hasOnlyDecimalCharacters(text) ? OptionalLong.of(Long.parseLong(text)) : OptionalLong.empty();
        } catch (NumberFormatException e) {
            return OptionalLong.empty();
        }
    }

    /** In decimal arithmetic: as doubles, 1.001 times 1000 falls short of 1001. */
    static OptionalLong secondsAsMillis(String text) {
        double seconds = Math.abs(value(text).orElse(Double.NaN));
        if (text.length() > MAX_TIME_CHARACTERS || Double.isNaN(seconds) || seconds > MAX_SECONDS) {
            return OptionalLong.empty();
        }
        if (seconds == 0) {
            return OptionalLong.of(0);
        }
        return OptionalLong.of(new BigDecimal(text)
                .movePointRight(3)
                .setScale(0, RoundingMode.DOWN)
                .longValue());
    }

    private static boolean hasOnlyDecimalCharacters(String text) {
        for (int i = 0; i < text.length(); i++) {
            char next = text.charAt(i);
            if ((next < '0' || next > '9') && next != '.' && next != '-' && next != '+' && next != 'e' && next != 'E') {
                return false;
            }
        }
        return true;
    }
}
