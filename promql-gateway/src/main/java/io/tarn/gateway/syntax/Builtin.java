package io.tarn.gateway.syntax;

import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The functions. A signature has a letter for each parameter: v for an instant vector, r a range vector, n a number
 * and s a string. The last may be followed by ? (optional), * (any number) or + (one to ten).
 */
public enum Builtin {
    ABS("v"),
    CEIL("v"),
    FLOOR("v"),
    EXP("v"),
    SQRT("v"),
    LN("v"),
    LOG2("v"),
    LOG10("v"),
    SGN("v"),
    SIN("v"),
    COS("v"),
    TAN("v"),
    ASIN("v"),
    ACOS("v"),
    ATAN("v"),
    SINH("v"),
    COSH("v"),
    TANH("v"),
    ASINH("v"),
    ACOSH("v"),
    ATANH("v"),
    DEG("v"),
    RAD("v"),
    ROUND("vn?"),
    CLAMP("vnn"),
    CLAMP_MIN("vn"),
    CLAMP_MAX("vn"),

    YEAR("v?"),
    MONTH("v?"),
    DAY_OF_MONTH("v?"),
    DAY_OF_WEEK("v?"),
    DAY_OF_YEAR("v?"),
    DAYS_IN_MONTH("v?"),
    HOUR("v?"),
    MINUTE("v?"),

    TIME(""),
    PI(""),
    START(""),
    END(""),
    STEP(""),
    RANGE(""),
    MIN_OF("nn"),
    MAX_OF("nn"),
    SCALAR("v"),

    VECTOR("n"),
    TIMESTAMP("v"),
    ABSENT("v"),
    LABEL_REPLACE("vssss"),
    LABEL_JOIN("vsss*"),
    SORT("v"),
    SORT_DESC("v"),
    SORT_BY_LABEL("vs*"),
    SORT_BY_LABEL_DESC("vs*"),

    HISTOGRAM_QUANTILE("nv"),
    HISTOGRAM_QUANTILES("vsn+"),
    HISTOGRAM_FRACTION("nnv"),
    HISTOGRAM_AVG("v"),
    HISTOGRAM_COUNT("v"),
    HISTOGRAM_SUM("v"),
    HISTOGRAM_STDDEV("v"),
    HISTOGRAM_STDVAR("v"),

    RATE("r"),
    INCREASE("r"),
    DELTA("r"),
    IRATE("r"),
    IDELTA("r"),
    RESETS("r"),
    CHANGES("r"),
    DERIV("r"),
    PREDICT_LINEAR("rn"),
    DOUBLE_EXPONENTIAL_SMOOTHING("rnn"),
    COUNT_OVER_TIME("r"),
    SUM_OVER_TIME("r"),
    AVG_OVER_TIME("r"),
    MIN_OVER_TIME("r"),
    MAX_OVER_TIME("r"),
    FIRST_OVER_TIME("r"),
    LAST_OVER_TIME("r"),
    PRESENT_OVER_TIME("r"),
    ABSENT_OVER_TIME("r"),
    STDDEV_OVER_TIME("r"),
    STDVAR_OVER_TIME("r"),
    MAD_OVER_TIME("r"),
    QUANTILE_OVER_TIME("nr"),
    TS_OF_MIN_OVER_TIME("r"),
    TS_OF_MAX_OVER_TIME("r"),
    TS_OF_FIRST_OVER_TIME("r"),
    TS_OF_LAST_OVER_TIME("r");

    private static final int MOST_REPEATS = 10;
    private static final Map<String, Builtin> BY_TEXT =
            Stream.of(values()).collect(Collectors.toMap(Builtin::text, builtin -> builtin));

    private final String letters;
    private final String repeat;

    Builtin(String signature) {
        this.letters = signature.replaceAll("[?*+]", "");
        this.repeat = signature.substring(letters.length());
    }

    static Optional<Builtin> of(String text) {
        return Optional.ofNullable(BY_TEXT.get(text));
    }

    public String text() {
        return name().toLowerCase(Locale.ROOT);
    }

    ValueType resultType() {
        return switch (this) {
            case TIME, PI, START, END, STEP, RANGE, MIN_OF, MAX_OF, SCALAR -> ValueType.SCALAR;
            default -> ValueType.VECTOR;
        };
    }

    /** The position of the range vector among the arguments, or -1. */
    public int rangeArgument() {
        return letters.indexOf('r');
    }

    int leastArguments() {
        return letters.length() - (repeat.equals("?") || repeat.equals("*") ? 1 : 0);
    }

    int mostArguments() {
        return switch (repeat) {
            case "*" -> Integer.MAX_VALUE;
            case "+" -> letters.length() - 1 + MOST_REPEATS;
            default -> letters.length();
        };
    }

    ValueType parameterType(int index) {
        return switch (letters.charAt(Math.min(index, letters.length() - 1))) {
            case 'v' -> ValueType.VECTOR;
            case 'r' -> ValueType.MATRIX;
            case 'n' -> ValueType.SCALAR;
            default -> ValueType.STRING;
        };
    }
}
