package io.tarn.gateway.plan;

import io.tarn.gateway.syntax.LabelMatcher;
import java.util.List;
import java.util.Optional;

/**
 * A leaf of a plan: a function over the windows {@code (end - width, end]} of every matching series, then perhaps an
 * aggregation. Offsets and {@code @} are already applied to {@code ends}.
 */
public record Scan(
        List<LabelMatcher> matchers, Grid ends, long width, WindowFunction function, Optional<Reduction> reduction) {
    public Selection selection() {
        return new Selection(matchers, ends, width);
    }

    /** The time just before the first window. */
    public long after() {
        return selection().after();
    }

    /** Other work on the same windows. */
    public Scan with(WindowFunction newFunction, Optional<Reduction> newReduction) {
        return new Scan(matchers, ends, width, newFunction, newReduction);
    }

    /** The same work on other windows. */
    public Scan on(Grid newEnds, long newWidth) {
        return new Scan(matchers, newEnds, newWidth, function, reduction);
    }

    /** The same work for the steps from index {@code from} up to, not including, {@code to}. */
    public Scan slice(int from, int to) {
        return new Scan(matchers, ends.slice(from, to), width, function, reduction);
    }
}
