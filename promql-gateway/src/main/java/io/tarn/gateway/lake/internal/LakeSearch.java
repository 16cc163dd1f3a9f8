package io.tarn.gateway.lake.internal;

import io.tarn.gateway.plan.Span;
import io.tarn.gateway.syntax.LabelMatcher;
import io.tarn.iceberg.state.LakeState;
import java.util.List;
import java.util.Set;

/** The look-ups in the data that planning a read takes. With these from the files, SQL can be written without Trino. */
public interface LakeSearch {
    /** Whole minutes that cover every sample which these files have of the matching series within a span. */
    List<Span> minutesWithSamples(List<LakeState.UnrolledFile> files, Span span, List<LabelMatcher> matchers);

    /** The values of a label among the matching series, with empty text if one lacks it. */
    Set<String> valuesOf(String label, List<LabelMatcher> matchers, Span span);
}
