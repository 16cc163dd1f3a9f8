package io.tarn.gateway.eval;

import io.tarn.gateway.plan.Scan;
import io.tarn.gateway.plan.Selection;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongUnaryOperator;
import java.util.function.Supplier;

/** Where one query reads. While it collects a result, it checks the context's limits so as to give up early. */
public interface Storage {
    /** Step {@code i} of each series is the window that ends at {@code scan.ends().time(i)}. */
    ScanResult scan(Scan scan);

    /** Hands over each series once, in any order, with its stale markers. Samples between the windows may come too. */
    void select(Selection selection, Consumer<RawSeries> each);

    /**
     * As {@link #select}, with a function applied to each series first, perhaps on several threads. A function is used by
     * one thread at a time, and must not keep the samples that it is given. The consumer runs on one thread at a time.
     */
    default <T> void map(Selection selection, Supplier<Function<RawSeries, T>> functions, Consumer<T> each) {
        Function<RawSeries, T> function = functions.get();
        select(selection, series -> each.accept(function.apply(series)));
    }

    /** Whether several threads may read at once. */
    default boolean isConcurrent() {
        return false;
    }

    /** The start of the window that ends at a time. It is earlier than was asked for where too few samples are left. */
    default LongUnaryOperator windowStarts(Selection selection) {
        return end -> end - selection.width();
    }
}
