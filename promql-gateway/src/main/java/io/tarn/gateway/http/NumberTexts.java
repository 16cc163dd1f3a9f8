package io.tarn.gateway.http;

import com.fasterxml.jackson.core.io.NumberOutput;
import io.tarn.wire.FloatText;

/** Spells the times and values of an answer as Prometheus does, without a {@code BigDecimal} for each. */
final class NumberTexts {
    private static final int LEAST_PLAIN_EXPONENT = -6;
    private static final int MOST_PLAIN_EXPONENT = 20;

    private NumberTexts() {}

    /** With as many decimals as it needs. */
    static StringBuilder appendSeconds(StringBuilder out, long millis) {
        out.append(millis < 0 ? "-" : "").append(Math.abs(millis / 1000));
        int fraction = (int) Math.abs(millis % 1000);
        if (fraction > 0) {
            out.append('.');
        }
        for (int unit = 100; fraction > 0; fraction %= unit, unit /= 10) {
            out.append(fraction / unit);
        }
        return out;
    }

    /** The same text as {@link FloatText#sample}. */
    static StringBuilder appendValue(StringBuilder out, double value) {
        double size = Math.abs(value);
        if (!Double.isFinite(value) || size < Double.MIN_NORMAL) {
            return out.append(FloatText.sample(value));
        }
        if (size < 1e15 && value == (double) (long) value) {
            return out.append((long) value);
        }
        // The fewest digits that read back as the value, in Java's form: 0.001234, 1234.5 or 1.2345E7.
        String text = NumberOutput.toString(value, true);
        if (size >= 1e-3 && size < 1e7) {
            return out.append(text);
        }
        int first = value < 0 ? 1 : 0;
        int mark = text.lastIndexOf('E');
        int exponent = Integer.parseInt(text, mark + 1, text.length(), 10);
        int from = first + 2;
        int to = mark == from + 1 && text.charAt(from) == '0' ? from : mark;
        if (exponent < LEAST_PLAIN_EXPONENT || exponent > MOST_PLAIN_EXPONENT) {
            return out.append(text, 0, to == from ? first + 1 : to)
                    .append(exponent < 0 ? "e-" : "e+")
                    .append(Math.abs(exponent) < 10 ? "0" : "")
                    .append(Math.abs(exponent));
        }
        out.append(text, 0, first);
        if (exponent < 0) {
            return out.append("0.")
                    .append("0".repeat(-exponent - 1))
                    .append(text.charAt(first))
                    .append(text, from, to);
        }
        int point = from + exponent;
        out.append(text.charAt(first)).append(text, from, Math.min(point, to));
        return point < to ? out.append('.').append(text, point, to) : out.append("0".repeat(point - to));
    }
}
