package io.tarn.gateway.plan;

import io.tarn.gateway.syntax.LabelMatcher;
import java.util.List;

/** The samples of every matching series in the windows {@code (end - width, end]}. */
public record Selection(List<LabelMatcher> matchers, Grid ends, long width) {
    /** The time just before the first window. */
    public long after() {
        return ends.start() - width;
    }

    /** From the first window's start to the last one's end, or to this time if it is earlier. */
    public Span upTo(long untilMillis) {
        return new Span(after(), Math.min(untilMillis, ends.end()));
    }

    /** Whether some times between the first window and the last lie in none. */
    public boolean hasGaps() {
        return ends.count() > 1 && width < ends.step();
    }
}
