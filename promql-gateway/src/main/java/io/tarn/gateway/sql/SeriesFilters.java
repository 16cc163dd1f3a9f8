package io.tarn.gateway.sql;

import io.tarn.gateway.eval.QueryContext;
import io.tarn.gateway.lake.internal.LakeSearch;
import io.tarn.gateway.plan.Span;
import io.tarn.gateway.syntax.LabelMatcher;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/**
 * Translates matchers. Trino's regular expressions differ from RE2's and can take exponential time, so none reaches
 * it: a pattern that is more than texts with wildcards is tried here on the label's distinct values, and becomes a list of those that pass.
 */
final class SeriesFilters {
    private final Trino trino;
    private final Optional<LakeSearch> search;
    private final QueryContext context;

    SeriesFilters(Trino trino, Optional<LakeSearch> search, QueryContext context) {
        this.search = search;
        this.trino = trino;
        this.context = context;
    }

    SeriesFilter of(List<LabelMatcher> matchers, TimeRange range) {
        SeriesFilter filter = new SeriesFilter(context.tenant(), List.of(), List.of());
        List<LabelMatcher> patterns = new ArrayList<>();
        for (LabelMatcher matcher : matchers) {
            Optional<Sql> condition = translate(matcher);
            if (condition.isEmpty()) {
                patterns.add(matcher);
            } else if (!condition.get().equals(Sql.TRUE)) {
                filter = filter.and(matcher.name(), condition.get());
            }
        }
        for (LabelMatcher pattern : patterns) {
            Set<String> passing = search.isPresent()
                    ? search.get()
                            .valuesOf(pattern.name(), matchers, new Span(range.fromMillis() - 1, range.untilMillis()))
                    : passingValues(pattern, filter, range);
            filter = filter.and(pattern.name(), oneOf(SeriesFilter.valueOf(pattern.name()), passing, true));
        }
        return filter;
    }

    /** Empty where the matcher cannot be stated without a look at the data. */
    static Optional<Sql> translate(LabelMatcher matcher) {
        return translate(matcher, SeriesFilter.valueOf(matcher.name()));
    }

    /** With the label's value, or empty text, from this expression. */
    static Optional<Sql> translate(LabelMatcher matcher, Sql value) {
        return matcher.listedValues()
                .map(values -> oneOf(value, values, matcher.isPositive()))
                .or(() -> switch (matcher.value()) {
                    case ".*" -> Optional.of(matcher.isPositive() ? Sql.TRUE : Sql.FALSE);
                    case ".+" -> Optional.of(oneOf(value, Set.of(""), !matcher.isPositive()));
                    default -> LikePatterns.of(matcher.value()).map(patterns -> like(matcher, value, patterns));
                });
    }

    private static Sql like(LabelMatcher matcher, Sql value, List<String> patterns) {
        Sql any = Sql.or(patterns.stream()
                .map(pattern -> Sql.of("{0} LIKE {1} ESCAPE '\\'", value, pattern))
                .toList());
        return matcher.isPositive() ? any : Sql.of("NOT {0}", any);
    }

    static Sql oneOf(Sql value, Set<String> values, boolean wanted) {
        if (values.size() == 1) {
            return wanted ? Sql.of("{0} = {1}", value, values) : Sql.of("{0} <> {1}", value, values);
        }
        return values.isEmpty()
                ? Sql.FALSE
                : wanted ? Sql.of("{0} IN ({1})", value, values) : Sql.of("{0} NOT IN ({1})", value, values);
    }

    private Set<String> passingValues(LabelMatcher pattern, SeriesFilter others, TimeRange range) {
        Sql distinct = Sql.of(
                "SELECT DISTINCT {0} FROM series WHERE {1} LIMIT {2}",
                SeriesFilter.valueOf(pattern.name()),
                others.onSeries(range),
                context.settings().maxSeries() + 1L);
        List<String> values = trino.list(distinct, context, row -> row.getString(1));
        context.checkSeries(values.size());
        Set<String> passing = new TreeSet<>();
        for (String value : values) {
            context.check();
            if (pattern.matches(value)) {
                passing.add(value);
            }
        }
        return passing;
    }
}
