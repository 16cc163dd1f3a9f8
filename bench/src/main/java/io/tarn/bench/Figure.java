package io.tarn.bench;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;

/** The median of some runs, and their spread. */
public record Figure(double median, double lowest, double highest, int runs) {
    static Figure of(double value) {
        return new Figure(value, value, value, 1);
    }

    static Figure of(List<Double> values) {
        return new Figure(quantile(values, 0.5), quantile(values, 0), quantile(values, 1), values.size());
    }

    /** By nearest rank. */
    static double quantile(List<Double> values, double share) {
        return values.stream().sorted().toList().get(Math.max(0, (int) Math.ceil(share * values.size()) - 1));
    }

    /** With three significant digits. */
    public static String text(double value) {
        return new BigDecimal(value, new MathContext(3)).stripTrailingZeros().toPlainString();
    }

    @Override
    public String toString() {
        return text(median) + (runs > 1 ? " (" + text(lowest) + "-" + text(highest) + ")" : "");
    }
}
