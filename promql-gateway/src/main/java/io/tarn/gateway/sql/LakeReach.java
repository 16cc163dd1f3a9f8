package io.tarn.gateway.sql;

import io.tarn.config.Tier;
import io.tarn.gateway.eval.QueryContext;
import io.tarn.gateway.lake.internal.LakeSearch;
import io.tarn.gateway.lake.internal.PinnedSnapshot;
import io.tarn.gateway.lake.internal.ReadPlanner;
import io.tarn.gateway.plan.Coverage;
import io.tarn.gateway.plan.Scan;
import io.tarn.gateway.plan.Selection;
import io.tarn.gateway.plan.Span;
import io.tarn.gateway.plan.Stretch;
import io.tarn.gateway.syntax.LabelMatcher;
import io.tarn.iceberg.state.LakeState;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;

/** Plans one query's reads through Trino, which takes a snapshot of its own for each statement. */
public final class LakeReach {
    private static final int MAX_SEARCH_RESULTS = 10_000;

    private final ReadPlanner planner;
    private final Trino trino;
    private final Optional<LakeSearch> search;
    private final QueryContext context;

    /** With a snapshot of its own. */
    public LakeReach(LakeCatalog catalog, Trino trino, boolean usesRollups, QueryContext context) {
        this(
                new ReadPlanner(new PinnedSnapshot(() -> catalog.snapshot(context), () -> true), usesRollups, context),
                trino,
                Optional.empty(),
                context);
    }

    /** With a search, planning sends nothing to Trino. */
    public LakeReach(ReadPlanner planner, Trino trino, Optional<LakeSearch> search, QueryContext context) {
        this.planner = planner;
        this.trino = trino;
        this.search = search;
        this.context = context;
    }

    ReadPlanner planner() {
        return planner;
    }

    Optional<LakeSearch> search() {
        return search;
    }

    public Coverage coverage(List<LabelMatcher> matchers) {
        return planner.coverage(matchers);
    }

    public void warnOfExpiry(Coverage coverage, String consequence) {
        planner.warnOfExpiry(coverage, consequence);
    }

    /** The tables for a scan's samples up to a time. */
    List<Stretch> stretches(Scan scan, SeriesFilter filter, long untilMillis) {
        return planner.stretches(planner.snapshot().get().state(), scan, untilMillis, (files, span) -> search.map(
                        own -> own.minutesWithSamples(files, span, scan.matchers()))
                .orElseGet(() -> searchOrBounds(files, span, filter)));
    }

    /** Checks that retention removed nothing between planning and the statement, which has just run. */
    void warnIfExpiredMeanwhile(Selection selection) {
        planner.warnIfExpiredSince(planner.snapshot().newest().state(), selection);
    }

    private List<Span> searchOrBounds(List<LakeState.UnrolledFile> files, Span span, SeriesFilter filter) {
        List<Span> found = search(files, span, filter);
        // A file that compaction has replaced meanwhile was not searched.
        return new HashSet<>(planner.snapshot().newest().state().unrolled()).containsAll(files)
                ? found
                : files.stream()
                        .map(file -> ReadPlanner.spanOf(file).overlap(span).outward(Tier.MINUTE))
                        .toList();
    }

    private List<Span> search(List<LakeState.UnrolledFile> files, Span span, SeriesFilter filter) {
        long grain = Tier.MINUTE.ceiling(span.length() / MAX_SEARCH_RESULTS + 1);
        return trino.list(
                Sql.of(
                        "SELECT min({0}), max({0}) FROM samples WHERE \"$path\" IN ({1}) AND {2} GROUP BY ({0} - {3}) / {4}",
                        TimeRange.MILLIS,
                        files.stream().map(LakeState.UnrolledFile::location).toList(),
                        Sql.and(filter.shared(TimeRange.of(span).onTime())),
                        span.after() + 1,
                        grain),
                context,
                row -> new Span(row.getLong(1) - 1, row.getLong(2)).outward(Tier.MINUTE));
    }
}
