package io.tarn.gateway.eval;

import io.tarn.gateway.plan.Grid;
import io.tarn.iceberg.samples.CompensatedSum;
import io.tarn.iceberg.samples.Samples;

/** A cursor over those windows {@code (end - width, end]} of one series that hold a sample. */
final class Windows {
    private final Samples samples;
    private final Grid ends;
    private final long width;
    private final QueryContext context;
    private int step = -1;
    private int from;
    private int to;

    Windows(Samples samples, Grid ends, long width, QueryContext context) {
        this.samples = samples;
        this.ends = ends;
        this.width = width;
        this.context = context;
        this.from = samples.indexAfter(ends.start() - width);
        this.to = Math.max(from, samples.indexAfter(ends.start()));
    }

    boolean next() {
        context.check();
        int size = samples.size();
        while (++step < ends.count()) {
            long end = ends.time(step);
            while (from < size && samples.time(from) <= end - width) {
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
