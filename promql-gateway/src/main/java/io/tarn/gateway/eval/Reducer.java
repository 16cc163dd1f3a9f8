package io.tarn.gateway.eval;

import io.tarn.gateway.plan.Reduction;
import io.tarn.wire.Labels;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Folds series into their groups one at a time, so that only the groups take memory. */
final class Reducer {
    /** Applied to an average's sum once it would overflow. A power of two loses no precision. */
    private static final double SHRINK = 0x1p-32;

    private final Reduction reduction;
    private final Reduction.Operator operator;
    private final QueryContext context;
    private final Map<Labels, Group> groups = new LinkedHashMap<>();
    private long points;

    Reducer(Reduction reduction, QueryContext context) {
        this.reduction = reduction;
        this.operator = reduction.operator();
        this.context = context;
    }

    /** The series must not be empty. */
    void add(StepSeries series) {
        context.check();
        Group group =
                groups.computeIfAbsent(reduction.grouping().of(series.labels()), labels -> new Group(series.from()));
        context.checkSeries(groups.size());
        group.dropsName |= series.dropsName();
        group.cover(series.from(), series.to());
        for (int step = series.from(); step < series.to(); step++) {
            if (series.has(step)) {
                group.add(step - group.from, series.value(step));
            }
        }
    }

    List<StepSeries> result() {
        List<StepSeries> result = new ArrayList<>(groups.size());
        StepSeries.Builder builder = new StepSeries.Builder();
        groups.forEach((labels, group) -> {
            for (int i = 0; i < group.counts.length; i++) {
                if (group.counts[i] > 0) {
                    builder.set(group.from + i, group.value(i));
                }
            }
            result.add(builder.build(labels, group.dropsName));
        });
        return result;
    }

    private final class Group {
        private int from;
        private boolean dropsName;
        private int[] counts = new int[0];
        private double[] values = new double[0];
        private double[] errors = new double[0];
        private final BitSet shrunkSteps = new BitSet(0);

        Group(int from) {
            this.from = from;
        }

        void cover(int first, int end) {
            int shift = Math.max(0, from - first);
            int length = shift + Math.max(counts.length, end - from);
            if (length > counts.length) {
                points += length - counts.length;
                context.checkRoomFor(points);
                int[] newCounts = new int[length];
                System.arraycopy(counts, 0, newCounts, shift, counts.length);
                counts = newCounts;
                values = moved(values, shift, length);
                errors = moved(errors, shift, length);
                from -= shift;
            }
        }

        void add(int index, double value) {
            if (counts[index]++ == 0) {
                values[index] = value;
                return;
            }
            switch (operator) {
                case SUM -> addToSum(index, value);
                case AVG -> addToAverage(index, value);
                case MIN, MAX -> {
                    if (SlidingFunctions.isAtLeastAsExtreme(operator == Reduction.Operator.MAX, value, values[index])) {
                        values[index] = value;
                    }
                }
                case COUNT -> {}
            }
        }

        /** {@code CompensatedSum}, in columns. */
        private void addToSum(int index, double value) {
            double sum = values[index];
            double rounded = sum + value;
            errors[index] += Math.abs(sum) >= Math.abs(value) ? (sum - rounded) + value : (value - rounded) + sum;
            values[index] = rounded;
        }

        private void addToAverage(int index, double value) {
            if (Double.isInfinite(values[index] + value) && !shrunkSteps.get(from + index)) {
                shrunkSteps.set(from + index);
                values[index] *= SHRINK;
                errors[index] *= SHRINK;
            }
            addToSum(index, shrunkSteps.get(from + index) ? value * SHRINK : value);
        }

        double value(int index) {
            double total = Double.isFinite(values[index]) ? values[index] + errors[index] : values[index];
            return switch (operator) {
                case SUM -> total;
                case AVG -> total / counts[index] / (shrunkSteps.get(from + index) ? SHRINK : 1);
                case MIN, MAX -> values[index];
                case COUNT -> counts[index];
            };
        }
    }

    private static double[] moved(double[] old, int shift, int length) {
        double[] moved = new double[length];
        System.arraycopy(old, 0, moved, shift, old.length);
        return moved;
    }
}
