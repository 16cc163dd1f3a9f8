package io.tarn.console.formula;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;

/** Finite values at rising times, which are Unix milliseconds. */
public final class Points {
    private final long[] times;
    private final double[] values;

    private Points(long[] times, double[] values) {
        this.times = times;
        this.values = values;
    }

    public int size() {
        return times.length;
    }

    public long time(int index) {
        return times[index];
    }

    public double value(int index) {
        return values[index];
    }

    double[] values() {
        return values.clone();
    }

    public Builder toBuilder() {
        Builder builder = new Builder();
        for (int i = 0; i < size(); i++) {
            builder.add(times[i], values[i]);
        }
        return builder;
    }

    /** At each time, the statistic of the series that have a value then. */
    static Points across(List<Points> series, Statistic statistic) {
        Map<Long, DoubleStream.Builder> byTime = new TreeMap<>();
        for (Points points : series) {
            for (int i = 0; i < points.size(); i++) {
                byTime.computeIfAbsent(points.times[i], time -> DoubleStream.builder())
                        .add(points.values[i]);
            }
        }
        Builder merged = new Builder();
        byTime.forEach(
                (time, values) -> merged.add(time, statistic.of(values.build().toArray())));
        return merged.build();
    }

    public static final class Builder {
        private final LongStream.Builder times = LongStream.builder();
        private final DoubleStream.Builder values = DoubleStream.builder();

        /** A value that is not finite leaves a gap. */
        public Builder add(long time, double value) {
            if (Double.isFinite(value)) {
                times.add(time);
                values.add(value);
            }
            return this;
        }

        public Points build() {
            return new Points(times.build().toArray(), values.build().toArray());
        }
    }
}
