package io.tarn.gateway.eval;

import io.tarn.gateway.plan.Scan;
import io.tarn.gateway.syntax.LabelMatcher;
import java.util.List;
import java.util.function.Consumer;

/** Where one query reads. While it collects a result, it checks the context's limits so as to give up early. */
public interface Storage {
    /** Step {@code i} of each series is the window that ends at {@code scan.ends().time(i)}. */
    ScanResult scan(Scan scan);

    /** Hands over the samples and stale markers in {@code (afterMillis, untilMillis]}: each series once, in any order. */
    void select(List<LabelMatcher> matchers, long afterMillis, long untilMillis, Consumer<RawSeries> each);
}
