package io.tarn.gateway.eval;

import java.util.List;

/** What a query gives. */
public sealed interface QueryResult {
    /** A number at the time of an instant query. */
    record Scalar(double value) implements QueryResult {}

    /** A string at the time of an instant query. */
    record Text(String value) implements QueryResult {}

    /** Series on the query's grid, which for an instant query has one step. */
    record Steps(List<StepSeries> series) implements QueryResult {}

    /** A range vector: series whose samples have times of their own. */
    record Matrix(List<RawSeries> series) implements QueryResult {}
}
