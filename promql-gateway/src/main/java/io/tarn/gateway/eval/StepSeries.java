package io.tarn.gateway.eval;

import io.tarn.wire.Labels;
import java.util.Arrays;

/**
 * One series on a grid: at each step a value, which may be NaN, or none. It is immutable, and takes memory only for
 * the span from its first value to its last.
 */
public final class StepSeries {
    private final Labels labels;
    private final boolean dropsName;
    private final int from;
    private final double[] values;
    private final boolean[] present;

    private StepSeries(Labels labels, boolean dropsName, int from, double[] values, boolean[] present) {
        this.labels = labels;
        this.dropsName = dropsName;
        this.from = from;
        this.values = values;
        this.present = present;
    }

    public Labels labels() {
        return labels;
    }

    /** The first step that has a value. */
    public int from() {
        return from;
    }

    /** One past the last step that has a value. */
    public int to() {
        return from + values.length;
    }

    /** How many steps it takes memory for. */
    public int span() {
        return values.length;
    }

    public boolean isEmpty() {
        return values.length == 0;
    }

    public boolean has(int step) {
        return step >= from && step - from < present.length && present[step - from];
    }

    /** The value at a step for which {@link #has} is true. */
    public double value(int step) {
        return values[step - from];
    }

    /** Whether the metric name no longer describes the values. It goes only when evaluation ends. */
    boolean dropsName() {
        return dropsName;
    }

    /** Other values at the same steps. */
    StepSeries map(SeriesSets.PointFunction function) {
        double[] mapped = new double[values.length];
        for (int i = 0; i < mapped.length; i++) {
            mapped[i] = present[i] ? function.apply(values[i], from + i) : 0;
        }
        return new StepSeries(labels, true, from, mapped, present);
    }

    StepSeries withLabels(Labels newLabels, boolean newDropsName) {
        return new StepSeries(newLabels, newDropsName, from, values, present);
    }

    @Override
    public String toString() {
        StringBuilder text = new StringBuilder(labels.toString());
        for (int step = 0; step < to(); step++) {
            text.append(' ').append(has(step) ? String.valueOf(value(step)) : "_");
        }
        return text.toString();
    }

    /** Collects values in any order of steps. Building empties it, so one builder can serve many series. */
    public static final class Builder {
        private double[] values = new double[0];
        private boolean[] present = new boolean[0];
        private int base;
        private int from = Integer.MAX_VALUE;
        private int to;

        public Builder set(int step, double value) {
            if (step < base || step - base >= values.length) {
                makeRoomFor(step);
            }
            values[step - base] = value;
            present[step - base] = true;
            from = Math.min(from, step);
            to = Math.max(to, step + 1);
            return this;
        }

        /** Copies every value of a series, each {@code shift} steps later. */
        Builder setAll(StepSeries series, int shift) {
            for (int step = series.from(); step < series.to(); step++) {
                if (series.has(step)) {
                    set(step + shift, series.value(step));
                }
            }
            return this;
        }

        /** How many steps the series would take memory for. */
        int span() {
            return to == 0 ? 0 : to - from;
        }

        public boolean has(int step) {
            return step >= from && step < to && present[step - base];
        }

        public StepSeries build(Labels labels) {
            return build(labels, false);
        }

        StepSeries build(Labels labels, boolean dropsName) {
            if (to == 0) {
                return new StepSeries(labels, dropsName, 0, new double[0], new boolean[0]);
            }
            StepSeries series = new StepSeries(
                    labels,
                    dropsName,
                    from,
                    Arrays.copyOfRange(values, from - base, to - base),
                    Arrays.copyOfRange(present, from - base, to - base));
            Arrays.fill(present, from - base, to - base, false);
            from = Integer.MAX_VALUE;
            to = 0;
            return series;
        }

        private void makeRoomFor(int step) {
            if (to == 0 && values.length > 0) {
                base = step;
                return;
            }
            int low = Math.min(from, step);
            int span = Math.max(to, step + 1) - low;
            int newBase = step < base ? Math.max(0, low - span) : low;
            double[] newValues = new double[2 * span];
            boolean[] newPresent = new boolean[2 * span];
            if (to > 0) {
                System.arraycopy(values, from - base, newValues, from - newBase, to - from);
                System.arraycopy(present, from - base, newPresent, from - newBase, to - from);
            }
            values = newValues;
            present = newPresent;
            base = newBase;
        }
    }
}
