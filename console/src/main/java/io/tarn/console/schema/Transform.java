package io.tarn.console.schema;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.JsonTypeName;
import io.tarn.console.formula.Formula;
import java.util.List;
import java.util.Map;

/** One step from rows to rows. None gives more rows than it gets, but for the single one of a group without keys. */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "op")
public sealed interface Transform {
    @JsonTypeName("filter")
    record Filter(Formula where) implements Transform {}

    /** Each expression sees the row as it was before this step. */
    @JsonTypeName("compute")
    record Compute(Map<String, Formula> set) implements Transform {}

    /** It is stable, and missing cells come last. */
    @JsonTypeName("sort")
    record Sort(String by, boolean descending) implements Transform {}

    @JsonTypeName("limit")
    record Limit(int rows) implements Transform {}

    @JsonTypeName("group")
    record Group(List<String> by, Map<String, Formula> set) implements Transform {}

    /** Tells by a time's age whether it is {@code fresh}, {@code stale} or {@code lost}. */
    @JsonTypeName("freshness")
    record Freshness(String of, String as, long staleAfterMs, long lostAfterMs) implements Transform {}

    /** Sets columns from the first row of another dataset that has the same keys. */
    @JsonTypeName("join")
    record Join(String dataset, List<String> on, Map<String, Formula> set) implements Transform {}
}
