package io.tarn.gateway.eval;

import io.tarn.gateway.plan.Scan;
import io.tarn.gateway.syntax.LabelMatcher;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** All that the HTTP API needs from the tables and the live tail. Failures are {@link QueryException}s. */
public interface Backend {
    /** What a query may read. */
    enum Source {
        /** Whatever is quickest. */
        AUTO,
        /** Committed tables only. */
        LAKE,
        /** Committed tables only, and no rollups. */
        RAW
    }

    /**
     * How one read would be done.
     *
     * @param lines for people; they are shown below the read's line of the plan
     * @param statements SQL that runs as it stands
     */
    record Explanation(List<String> lines, List<String> tables, List<String> statements) {}

    Storage storage(Source source);

    Directory directory(Source source);

    Explanation explainScan(Source source, Scan scan, QueryContext context);

    Explanation explainSelect(
            Source source, List<LabelMatcher> matchers, long afterMillis, long untilMillis, QueryContext context);

    /** Returns once all that was acknowledged before the call is committed to the tables. */
    void flush(Duration timeout);

    /** Why queries would not work yet; empty when they would. */
    Optional<String> whyNotReady();
}
