package io.tarn.gateway.template;

import io.tarn.wire.Labels;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Go's formatting. It rounds a number's exact binary value, where Java's would round its shortest decimal. */
final class Printf {
    private static final Pattern VERB = Pattern.compile("%([-+ 0#]*+)(\\d{0,3})(?:\\.(\\d{0,3}))?([a-zA-Z%]?)");
    private static final int USUAL_PRECISION = 6;

    private Printf() {}

    /** Puts spaces between all of the values, or only between those that are not text. */
    static String print(List<Object> values, boolean alwaysSpaced) {
        StringBuilder out = new StringBuilder();
        for (int i = 0; i < values.size(); i++) {
            boolean spaced = i > 0
                    && (alwaysSpaced || !(values.get(i) instanceof String || values.get(i - 1) instanceof String));
            Values.checkLength(out.append(spaced ? " " : "")
                    .append(Values.text(values.get(i)))
                    .length());
        }
        return out.toString();
    }

    static String format(String format, List<Object> values) {
        StringBuilder out = new StringBuilder();
        Iterator<Object> next = values.iterator();
        Matcher verb = VERB.matcher(format);
        while (verb.find()) {
            verb.appendReplacement(out, "");
            if (verb.group(4).isEmpty() || verb.group(4).equals("%")) {
                out.append(verb.group(4).isEmpty() ? "%!(NOVERB)" : "%");
            } else {
                out.append(next.hasNext() ? padded(verb, next.next()) : "%!" + verb.group(4) + "(MISSING)");
            }
            Values.checkLength(out.length());
        }
        return verb.appendTail(out).toString();
    }

    private static String padded(Matcher verb, Object value) {
        String flags = verb.group(1);
        String text =
                one(verb.group(4).charAt(0), verb.group(3) == null ? -1 : Integer.parseInt("0" + verb.group(3)), value);
        if (value instanceof Number && Character.isDigit(text.charAt(0))) {
            text = (flags.contains("+") ? "+" : flags.contains(" ") ? " " : "") + text;
        }
        int missing = Math.max(0, Integer.parseInt("0" + verb.group(2)) - text.codePointCount(0, text.length()));
        if (flags.contains("-") || !flags.contains("0")) {
            return flags.contains("-") ? text + " ".repeat(missing) : " ".repeat(missing) + text;
        }
        int sign = value instanceof Number && !Character.isLetterOrDigit(text.charAt(0)) ? 1 : 0;
        return text.substring(0, sign) + "0".repeat(missing) + text.substring(sign);
    }

    /** @param precision -1 for none */
    private static String one(char verb, int precision, Object value) {
        String plain = Values.text(value);
        if (value instanceof Double number && "vgfFe".indexOf(verb) >= 0) {
            if (!Double.isFinite(number) || (precision < 0 && (verb == 'v' || verb == 'g'))) {
                return plain;
            }
            int digits = precision < 0 ? USUAL_PRECISION : precision;
            return (Math.copySign(1, number) < 0 ? "-" : "")
                    + switch (verb) {
                        case 'e' -> scientific(rounded(Math.abs(number), digits + 1), digits);
                        case 'v', 'g' -> significant(Math.abs(number), Math.max(1, digits));
                        default ->
                            new BigDecimal(Math.abs(number))
                                    .setScale(digits, RoundingMode.HALF_EVEN)
                                    .toPlainString();
                    };
        }
        if (value instanceof String text && "vsq".indexOf(verb) >= 0) {
            String cut = precision < 0 || precision >= text.codePointCount(0, text.length())
                    ? text
                    : text.substring(0, text.offsetByCodePoints(0, precision));
            return verb == 'q' ? Labels.quote(cut) : cut;
        }
        boolean fits = verb == 'v'
                || verb
                        == (value instanceof Long
                                ? 'd'
                                : value instanceof Boolean ? 't' : value instanceof Labels ? 's' : 'v');
        return fits ? plain : "%!" + verb + "(" + Values.typeOf(value) + "=" + plain + ")";
    }

    private static BigDecimal rounded(double value, int digits) {
        return new BigDecimal(value)
                .round(new MathContext(digits, RoundingMode.HALF_EVEN))
                .stripTrailingZeros();
    }

    private static String significant(double value, int digits) {
        BigDecimal number = rounded(value, digits);
        int exponent = number.precision() - number.scale() - 1;
        return exponent < -4 || exponent >= digits
                ? scientific(number, number.precision() - 1)
                : number.toPlainString();
    }

    private static String scientific(BigDecimal number, int decimals) {
        int exponent = number.precision() - number.scale() - 1;
        return number.scaleByPowerOfTen(-exponent)
                        .setScale(decimals, RoundingMode.UNNECESSARY)
                        .toPlainString()
                + String.format(Locale.ROOT, "e%+03d", exponent);
    }
}
