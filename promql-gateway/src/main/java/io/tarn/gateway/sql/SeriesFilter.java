package io.tarn.gateway.sql;

import io.tarn.gateway.plan.Selection;
import io.tarn.iceberg.rows.Family;
import io.tarn.wire.Hash128;
import io.tarn.wire.Labels;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;

/**
 * The series of a selector, as conditions on the tables.
 *
 * @param onMetric conditions on the name or the id, which every table of series has
 * @param onLabels conditions on the column {@code labels}, which only {@code series} has
 */
record SeriesFilter(String tenant, List<Sql> onMetric, List<Sql> onLabels) {
    /** A series' labels, with its name. A nameless series gets an empty one, which counts as none. */
    static final Sql ALL_LABELS = Sql.of("map_concat(labels, MAP(ARRAY['__name__'], ARRAY[metric]))");

    /** A label's value in the table {@code series}, or empty text. */
    static Sql valueOf(String label) {
        return label.equals(Labels.METRIC_NAME)
                ? Sql.of("metric")
                : Sql.of("coalesce(element_at(labels, {0}), '')", label);
    }

    SeriesFilter and(String label, Sql condition) {
        List<Sql> metric = new ArrayList<>(onMetric);
        List<Sql> labels = new ArrayList<>(onLabels);
        (label.equals(Labels.METRIC_NAME) ? metric : labels).add(condition);
        return new SeriesFilter(tenant, metric, labels);
    }

    /** Only these series, and any other that shares half an id with one. */
    SeriesFilter only(Set<Labels> series) {
        return withIds(
                series.stream().map(labels -> Hash128.ofSeries(labels).high()).toList());
    }

    /** By {@code series_hi}. */
    SeriesFilter withIds(Collection<Long> ids) {
        return and(Labels.METRIC_NAME, Sql.of("series_hi IN ({0})", ids));
    }

    SeriesFilter withoutIds(Collection<Long> ids) {
        return and(Labels.METRIC_NAME, Sql.of("series_hi NOT IN ({0})", ids));
    }

    /** Leaves out the times that fall between the windows. It is only for those after the first window's start. */
    static Sql inWindows(Selection selection, Sql millis) {
        return selection.hasGaps()
                ? Sql.of(
                        "({0} - {1}) % {2} < {3}",
                        millis, selection.after() + 1, selection.ends().step(), selection.width())
                : Sql.TRUE;
    }

    /** For the table {@code series}. */
    Sql onSeries(TimeRange range) {
        List<Sql> conditions = shared(range.onDay());
        conditions.addAll(onLabels);
        return Sql.and(conditions);
    }

    /** For samples or exemplars. */
    Sql onPoints(TimeRange range) {
        return onRows(range.onTime(), range);
    }

    /** For any table with ids, of the series with data in a range. Half an id narrows the scan; the join with {@link #matched} is exact. */
    Sql onRows(Sql onTime, TimeRange range) {
        List<Sql> conditions = shared(onTime);
        if (!onLabels.isEmpty()) {
            conditions.add(Sql.of(
                    "series_hi IN (\n        SELECT series_hi FROM series\n        WHERE {0})", onSeries(range)));
        }
        return Sql.and(conditions);
    }

    /** For any table with a tenant and a metric. */
    List<Sql> shared(Sql onTime) {
        List<Sql> conditions = new ArrayList<>(List.of(Sql.of("tenant = {0}", tenant), onTime));
        conditions.addAll(onMetric);
        return conditions;
    }

    /** Each series once, with {@code labels} as JSON, made from the given map, and its name if that is unlike a counter's. */
    Sql matched(TimeRange range, Sql labels) {
        return Sql.of("""
                SELECT series_hi, series_lo, json_format(CAST({1} AS json)) AS labels,
                    IF(regexp_like(metric, {2}), '', metric) AS not_a_counter
                FROM (
                    SELECT series_hi, series_lo, metric, any_value(labels) AS labels
                    FROM series
                    WHERE {0}
                    GROUP BY series_hi, series_lo, metric)""", onSeries(range), labels, "(" + String.join("|", Family.COUNTER_SUFFIXES) + ")\\z");
    }
}
