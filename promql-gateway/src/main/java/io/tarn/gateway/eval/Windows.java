package io.tarn.gateway.eval;

import io.tarn.gateway.plan.Grid;
import io.tarn.iceberg.samples.CompensatedSum;
import io.tarn.iceberg.samples.Samples;
import java.util.function.LongUnaryOperator;

/** A cursor over those windows {@code (end - width, end]} of one series that hold a sample. */
final class Windows {
    private final Samples samples;
    private final Grid ends;
    private final long width;
    private final LongUnaryOperator startOfEnd;
    private final QueryContext context;
    private int step = -1;
    private int from;
    private int to;

    Windows(Samples samples, Grid ends, long width, QueryContext context) {
        this(samples, ends, width, end -> end - width, context);
    }

    /** For windows that may begin earlier than their width says. A later one never begins before an earlier. */
    Windows(Samples samples, Grid ends, long width, LongUnaryOperator startOfEnd, QueryContext context) {
        this.startOfEnd = startOfEnd;
        this.samples = samples;
        this.ends = ends;
        this.width = width;
        this.context = context;
        this.from = samples.indexAfter(startOfEnd.applyAsLong(ends.start()));
        this.to = Math.max(from, samples.indexAfter(ends.start()));
    }

    boolean next() {
        context.check();
        int size = samples.size();
        while (++step < ends.count()) {
            long end = ends.time(step);
            long start = startOfEnd.applyAsLong(end);
            while (from < size && samples.time(from) <= start) {
                from++;
            }
            if (from == size) {
                return false;
            }
            while (to < size && samples.time(to) <= end) {
                to++;
            }
            if (from < to) {
                return true;
            }
            long emptySteps = (samples.time(from) - end - 1) / ends.step();
            step += (int) Math.min(emptySteps, ends.count());
        }
        return false;
    }

    Samples samples() {
        return samples;
    }

    int step() {
        return step;
    }

    long end() {
        return ends.time(step);
    }

    long width() {
        return width;
    }

    /** The index of the window's first sample. */
    int first() {
        return from;
    }

    /** The index of the window's last sample. */
    int last() {
        return to - 1;
    }

    int count() {
        return to - from;
    }

    double sum() {
        CompensatedSum sum = new CompensatedSum();
        for (int i = from; i < to; i++) {
            sum.add(samples.value(i));
        }
        return sum.value();
    }

    double mean() {
        double sum = sum();
        if (Double.isFinite(sum)) {
            return sum / count();
        }
        // Finite values have a finite mean even where their sum overflows.
        CompensatedSum mean = new CompensatedSum();
        for (int i = from; i < to; i++) {
            mean.add(samples.value(i) / count());
        }
        return mean.value();
    }
}
