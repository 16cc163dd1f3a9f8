package io.tarn.gateway.eval;

import io.tarn.gateway.plan.Grid;
import io.tarn.gateway.plan.Plan;
import io.tarn.gateway.plan.WindowFunction;
import io.tarn.gateway.syntax.Builtin;
import io.tarn.iceberg.samples.Samples;
import io.tarn.wire.Labels;
import java.util.List;
import java.util.Optional;
import java.util.function.LongUnaryOperator;

/** Applies a range function to one series after another. For one thread. */
final class RangeFunction {
    private final Optional<WindowFunction> sliding;
    private final SampleFunctions others;
    private final Plan.Range range;
    private final Grid grid;
    private final LongUnaryOperator starts;
    private final QueryContext context;
    private final StepSeries.Builder builder = new StepSeries.Builder();

    /** {@code starts} gives the start of the window that ends at a time. */
    RangeFunction(
            Builtin function,
            Plan.Range range,
            List<double[]> parameters,
            Grid grid,
            LongUnaryOperator starts,
            QueryContext context) {
        this.sliding = WindowFunction.of(function);
        this.others = new SampleFunctions(function, parameters, grid);
        this.range = range;
        this.grid = grid;
        this.starts = starts;
        this.context = context;
    }

    StepSeries ofStored(RawSeries series) {
        return apply(series.labels(), false, series.samples().withoutStaleMarkers());
    }

    /** The samples have no stale markers. A window function of a pinned range gives its one step only. */
    StepSeries apply(Labels labels, boolean inputDropsName, Samples samples) {
        Windows windows = new Windows(samples, range.ends(), range.width(), starts, context);
        if (sliding.isPresent()) {
            SlidingFunctions.apply(sliding.get(), windows, builder);
        } else if (!range.pinned()) {
            while (windows.next()) {
                others.apply(windows, windows.step(), builder);
            }
        } else if (windows.next()) {
            // The window is fixed, but the parameters and the time of evaluation are not.
            for (int step = 0; step < grid.count(); step++) {
                context.check();
                others.apply(windows, step, builder);
            }
        }
        return builder.build(
                labels, inputDropsName || sliding.map(WindowFunction::dropsName).orElse(true));
    }
}
