package io.tarn.gateway.lake.internal;

import io.tarn.gateway.eval.Backend;
import io.tarn.gateway.eval.RawSeries;
import io.tarn.gateway.plan.Scan;
import io.tarn.gateway.plan.Selection;
import io.tarn.iceberg.samples.Summary;
import io.tarn.wire.Labels;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;

/** One query's reads of the committed tables, with what joining them to the live tail needs. Any thread may use it. */
public interface LakeReader extends Backend.ExplainableStorage {
    /** As {@link #map(Selection, Supplier, Consumer)}, only up to a time, and perhaps of only some of the matching series. */
    <T> void map(
            Selection selection,
            long untilMillis,
            Optional<Set<Labels>> only,
            Supplier<Function<RawSeries, T>> functions,
            Consumer<T> each);

    /** Whether {@link #summaries} can take the scan. */
    boolean canSummarize(Scan scan);

    /**
     * For each series and step, the summary of the window's samples up to a time, with the fields that the scan's function
     * needs. Empty if rounding may have spoiled a sum, and the samples are still there to add up instead.
     */
    Optional<Map<Labels, Map<Integer, Summary>>> summaries(Scan scan, long untilMillis);

    Backend.Explanation explainSelect(Selection selection, long untilMillis, Optional<Set<Labels>> only);

    Backend.Explanation explainSummaries(Scan scan, long untilMillis);

    @Override
    default <T> void map(Selection selection, Supplier<Function<RawSeries, T>> functions, Consumer<T> each) {
        map(selection, Long.MAX_VALUE, Optional.empty(), functions, each);
    }

    @Override
    default void select(Selection selection, Consumer<RawSeries> each) {
        map(selection, () -> LakeReader::copy, each);
    }

    /** For a function of {@link #map} whose result is the series itself. */
    static RawSeries copy(RawSeries series) {
        return new RawSeries(series.labels(), series.samples().toBuilder().build());
    }

    @Override
    default Backend.Explanation explainSelect(Selection selection) {
        return explainSelect(selection, Long.MAX_VALUE, Optional.empty());
    }

    @Override
    default boolean isConcurrent() {
        return true;
    }
}
