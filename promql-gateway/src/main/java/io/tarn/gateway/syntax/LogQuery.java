package io.tarn.gateway.syntax;

import java.util.List;

/** A stream selector, and the stages that each of its lines goes through. */
public record LogQuery(List<LabelMatcher> selector, List<Stage> stages) {
    public static final LogQuery ALL = new LogQuery(List.of(), List.of());
}
