package io.tarn.gateway.eval;

import io.tarn.wire.Labels;
import java.math.BigInteger;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The orders of the {@code sort} functions. */
final class Sorting {
    private static final Pattern CHUNK = Pattern.compile("\\d+|\\D+");

    private Sorting() {}

    /** By the values at one step, with NaN last in both directions. */
    static Comparator<StepSeries> byValue(int step, boolean descending) {
        // Adding zero makes -0 and 0 equal, and Double.compare puts NaN last.
        return Comparator.comparingDouble(series -> (descending ? -series.value(step) : series.value(step)) + 0.0);
    }

    /** By the labels in turn, with runs of digits as numbers, and then by all labels. */
    static Comparator<StepSeries> byLabels(List<String> names, boolean descending) {
        Comparator<StepSeries> ascending = (left, right) -> {
            for (String name : names) {
                int order =
                        compareNaturally(left.labels().get(name), right.labels().get(name));
                if (order != 0) {
                    return order;
                }
            }
            return left.labels().compareTo(right.labels());
        };
        return descending ? ascending.reversed() : ascending;
    }

    private static int compareNaturally(String left, String right) {
        Matcher leftChunks = CHUNK.matcher(left);
        Matcher rightChunks = CHUNK.matcher(right);
        while (true) {
            boolean leftGoesOn = leftChunks.find();
            boolean rightGoesOn = rightChunks.find();
            if (!leftGoesOn || !rightGoesOn) {
                return leftGoesOn != rightGoesOn
                        ? Boolean.compare(leftGoesOn, rightGoesOn)
                        : Labels.compareText(left, right);
            }
            int order = compareChunks(leftChunks.group(), rightChunks.group());
            if (order != 0) {
                return order;
            }
        }
    }

    private static int compareChunks(String left, String right) {
        return isNumber(left) && isNumber(right)
                ? new BigInteger(left).compareTo(new BigInteger(right))
                : Labels.compareText(left, right);
    }

    private static boolean isNumber(String chunk) {
        return chunk.charAt(0) >= '0' && chunk.charAt(0) <= '9';
    }
}
