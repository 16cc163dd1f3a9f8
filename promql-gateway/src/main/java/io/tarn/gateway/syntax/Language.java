package io.tarn.gateway.syntax;

/** The two share their numbers, selectors, operators and aggregations. */
enum Language {
    PROMQL,
    LOGQL
}
