package io.tarn.gateway.eval;

import io.tarn.gateway.plan.Scan;
import io.tarn.gateway.plan.Selection;
import java.util.function.Consumer;
import java.util.function.LongUnaryOperator;

/** Where one query reads. While it collects a result, it checks the context's limits so as to give up early. */
public interface Storage {
    /** Step {@code i} of each series is the window that ends at {@code scan.ends().time(i)}. */
    ScanResult scan(Scan scan);

    /** Hands over each series once, in any order, with its stale markers. Samples between the windows may come too. */
    void select(Selection selection, Consumer<RawSeries> each);

    /** The start of the window that ends at a time. It is earlier than was asked for where too few samples are left. */
    default LongUnaryOperator windowStarts(Selection selection) {
        return end -> end - selection.width();
    }
}
