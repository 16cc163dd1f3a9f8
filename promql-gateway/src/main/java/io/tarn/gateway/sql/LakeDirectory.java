package io.tarn.gateway.sql;

import io.tarn.gateway.eval.Directory;
import io.tarn.gateway.eval.FirstSamples;
import io.tarn.gateway.eval.QueryContext;
import io.tarn.gateway.plan.Coverage;
import io.tarn.gateway.syntax.LabelMatcher;
import io.tarn.iceberg.rows.Family;
import io.tarn.wire.Exemplar;
import io.tarn.wire.Labels;
import io.tarn.wire.MetricKind;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** One query's look-ups in the committed tables. Label names and values are exact to the UTC day. */
public final class LakeDirectory implements Directory {
    private static final Sql LABELS_JSON = Sql.of("json_format(CAST({0} AS json))", SeriesFilter.ALL_LABELS);

    private final Trino trino;
    private final LakeReach reach;
    private final QueryContext context;
    private final SeriesFilters filters;

    public LakeDirectory(Trino trino, LakeReach reach, QueryContext context) {
        this.reach = reach;
        this.trino = trino;
        this.context = context;
        this.filters = new SeriesFilters(trino, Optional.empty(), context);
    }

    private static TimeRange rangeOf(Search search) {
        return new TimeRange(search.fromMillis(), search.untilMillis());
    }

    private List<SeriesFilter> filtersOf(Search search) {
        List<List<LabelMatcher>> selectors = search.selectors().isEmpty() ? List.of(List.of()) : search.selectors();
        return selectors.stream()
                .map(matchers -> filters.of(matchers, rangeOf(search)))
                .toList();
    }

    private static Sql anySeries(List<SeriesFilter> filters, TimeRange range) {
        return Sql.or(filters.stream().map(filter -> filter.onSeries(range)).toList());
    }

    @Override
    public List<String> labelNames(Search search) {
        return trino.list(
                Sql.of("""
                SELECT DISTINCT name
                FROM series CROSS JOIN UNNEST(IF(metric = '', map_keys(labels), map_keys(labels) || '__name__')) AS names (name)
                WHERE {0}
                ORDER BY 1 LIMIT {1}""", anySeries(filtersOf(search), rangeOf(search)), search.limit()),
                context,
                row -> row.getString(1));
    }

    @Override
    public List<String> labelValues(String name, Search search) {
        return trino.list(
                Sql.of(
                        "SELECT DISTINCT {0} FROM series WHERE {0} <> '' AND {1} ORDER BY 1 LIMIT {2}",
                        SeriesFilter.valueOf(name), anySeries(filtersOf(search), rangeOf(search)), search.limit()),
                context,
                row -> row.getString(1));
    }

    /** A series' row proves data on its day, so samples are read only for the days that the range cuts through, while they last. */
    @Override
    public List<Labels> series(Search search) {
        TimeRange range = rangeOf(search);
        List<SeriesFilter> matching = filtersOf(search);
        List<Sql> inRaggedEnds = new ArrayList<>();
        List<Sql> provenDays = new ArrayList<>(List.of(range.wholeDays().onDay()));
        Coverage coverage = reach.coverage(
                search.selectors().size() == 1 ? search.selectors().get(0) : List.of());
        for (TimeRange end : range.raggedEnds()) {
            if (coverage.hasExpired(end.fromMillis())) {
                provenDays.add(end.onDay());
            } else {
                matching.forEach(filter -> inRaggedEnds.add(Sql.and(filter.shared(end.onTime()))));
            }
        }
        Sql statement = Sql.of(
                """
                SELECT DISTINCT {0}
                FROM series
                WHERE {1}
                    AND ({2} OR (series_hi, series_lo) IN (SELECT DISTINCT series_hi, series_lo FROM samples WHERE {3}))
                ORDER BY 1 LIMIT {4}""", LABELS_JSON, anySeries(matching, range), Sql.or(provenDays), Sql.or(inRaggedEnds), search.limit());
        return trino.list(statement, context, row -> Columns.labels(row.getString(1))).stream()
                .sorted()
                .toList();
    }

    @Override
    public List<Family> families(Optional<String> metric) {
        Sql statement = Sql.of(
                """
                SELECT metric, kind, unit, help
                FROM metadata
                WHERE tenant = {0} AND {1}
                GROUP BY metric, kind, unit, help
                ORDER BY metric, max(day) DESC, kind, unit, help LIMIT {2}""",
                context.tenant(),
                metric.map(name -> Sql.of("metric = {0}", name)).orElse(Sql.TRUE),
                context.settings().maxSeries() + 1L);
        List<Family> families = trino.list(
                statement,
                context,
                row -> new Family(
                        row.getString(1), MetricKind.ofLabel(row.getString(2)), row.getString(3), row.getString(4)));
        context.checkSeries(families.size());
        return families;
    }

    @Override
    public List<SeriesExemplar> exemplars(Search search) {
        TimeRange range = rangeOf(search);
        if (range.isEmpty()) {
            return List.of();
        }
        List<SeriesFilter> matching = filtersOf(search);
        Sql statement = Sql.of(
                """
                SELECT DISTINCT series_labels, millis, value, own_labels
                FROM (
                    SELECT series_hi, series_lo, {0} AS millis, value, json_format(CAST(labels AS json)) AS own_labels
                    FROM exemplars
                    WHERE {1})
                JOIN (SELECT DISTINCT series_hi, series_lo, {2} AS series_labels FROM series WHERE {3}) USING (series_hi, series_lo)
                ORDER BY millis DESC, series_labels LIMIT {4}""",
                TimeRange.MILLIS,
                Sql.or(matching.stream()
                        .map(filter -> Sql.and(filter.shared(range.onTime())))
                        .toList()),
                LABELS_JSON,
                anySeries(matching, range),
                search.limit());
        return trino.list(
                statement,
                context,
                row -> new SeriesExemplar(
                        Columns.labels(row.getString(1)),
                        new Exemplar(row.getLong(2), row.getDouble(3), Columns.labels(row.getString(4)))));
    }

    @Override
    public List<SeriesSample> firstSamples(Search search) {
        TimeRange range = rangeOf(search);
        SeriesFilter filter = filtersOf(search).get(0);
        reach.planner().warnIfGone(reach.coverage(search.selectors().get(0)), search.fromMillis());
        Sql statement = new Stages()
                .add("matched", filter.matched(range, SeriesFilter.ALL_LABELS))
                .add("points", Sql.of("""
                        SELECT series_hi, series_lo, {0} AS millis, max(value) AS value
                        FROM samples
                        WHERE value IS NOT NULL AND {1}
                        GROUP BY 1, 2, 3""", TimeRange.MILLIS, filter.onPoints(range)))
                // Ties, because Trino would order the labels otherwise than the tail does.
                .then(Sql.of("""
                        SELECT millis, labels, value
                        FROM points JOIN matched USING (series_hi, series_lo)
                        ORDER BY millis FETCH FIRST {0} ROWS WITH TIES""", search.limit()));
        FirstSamples first = new FirstSamples(search.limit());
        trino.run(
                statement,
                context,
                row -> first.add(new SeriesSample(row.getLong(1), Columns.labels(row.getString(2)), row.getDouble(3))));
        return first.toList();
    }
}
