package io.tarn.gateway.eval;

import io.tarn.gateway.plan.Scan;
import io.tarn.gateway.syntax.LabelMatcher;
import java.util.List;

/**
 * Where the evaluator reads. It charges the context for what a call returns; while collecting that, an implementation
 * calls {@link QueryContext#checkSeries} and {@link QueryContext#checkRoomFor} so as to give up early.
 */
public interface Storage {
    /** Step {@code i} of each series is the window that ends at {@code scan.ends().time(i)}. */
    ScanResult scan(Scan scan, QueryContext context);

    /** The samples and stale markers in {@code (afterMillis, untilMillis]}, each series once, in any order. */
    List<RawSeries> select(List<LabelMatcher> matchers, long afterMillis, long untilMillis, QueryContext context);
}
