package io.tarn.console.data;

import io.tarn.console.formula.Formula;
import io.tarn.console.formula.Row;
import io.tarn.console.schema.Transform;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Applies transforms. */
final class Transforms {
    private final View view;
    private final Function<String, List<Row>> joined;
    private final Runnable check;

    /** The check runs for each expression, and may throw. */
    Transforms(View view, Function<String, List<Row>> joined, Runnable check) {
        this.view = view;
        this.joined = joined;
        this.check = check;
    }

    List<Row> apply(Transform transform, List<Row> rows) {
        if (transform instanceof Transform.Filter filter) {
            return rows.stream()
                    .filter(row -> Boolean.TRUE.equals(evaluate(filter.where(), List.of(row))))
                    .toList();
        }
        if (transform instanceof Transform.Compute compute) {
            return rows.stream()
                    .map(row -> set(row, compute.set(), List.of(row)))
                    .toList();
        }
        if (transform instanceof Transform.Sort sort) {
            Comparator<Object> order = Row::compare;
            Comparator<Object> cells = Comparator.nullsLast(sort.descending() ? order.reversed() : order);
            return rows.stream()
                    .sorted((left, right) -> cells.compare(left.get(sort.by()), right.get(sort.by())))
                    .toList();
        }
        if (transform instanceof Transform.Limit limit) {
            return rows.subList(0, Math.min(rows.size(), limit.rows()));
        }
        if (transform instanceof Transform.Group group) {
            Map<Row, List<Row>> groups = group.by().isEmpty() ? Map.of(Row.EMPTY, rows) : byKey(rows, group.by());
            return groups.entrySet().stream()
                    .map(members -> set(members.getKey(), group.set(), members.getValue()))
                    .toList();
        }
        if (transform instanceof Transform.Freshness freshness) {
            return rows.stream()
                    .map(row -> row.with(freshness.as(), judge(freshness, row)))
                    .toList();
        }
        return join((Transform.Join) transform, rows);
    }

    private String judge(Transform.Freshness freshness, Row row) {
        long age = row.get(freshness.of()) instanceof Double time ? view.now() - time.longValue() : Long.MAX_VALUE;
        return age > freshness.lostAfterMs() ? "lost" : age > freshness.staleAfterMs() ? "stale" : "fresh";
    }

    private List<Row> join(Transform.Join join, List<Row> rows) {
        Map<Row, List<Row>> others = byKey(joined.apply(join.dataset()), join.on());
        return rows.stream()
                .map(row -> set(
                        row,
                        join.set(),
                        others.getOrDefault(key(row, join.on()), List.of(Row.EMPTY))
                                .subList(0, 1)))
                .toList();
    }

    private static Map<Row, List<Row>> byKey(List<Row> rows, List<String> columns) {
        return rows.stream()
                .collect(Collectors.groupingBy(row -> key(row, columns), LinkedHashMap::new, Collectors.toList()));
    }

    private static Row key(Row row, List<String> columns) {
        Row key = Row.EMPTY;
        for (String column : columns) {
            key = key.with(column, row.get(column));
        }
        return key;
    }

    private Row set(Row row, Map<String, Formula> formulas, List<Row> inputs) {
        Row changed = row;
        for (Map.Entry<String, Formula> formula : formulas.entrySet()) {
            changed = changed.with(formula.getKey(), evaluate(formula.getValue(), inputs));
        }
        return changed;
    }

    @Nullable
    Object evaluate(Formula formula, List<Row> rows) {
        check.run();
        return formula.on(view.scope(rows));
    }
}
