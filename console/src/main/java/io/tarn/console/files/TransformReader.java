package io.tarn.console.files;

import io.tarn.config.Section;
import io.tarn.console.formula.Formula;
import io.tarn.console.formula.Names;
import io.tarn.console.formula.Type;
import io.tarn.console.schema.Dataset;
import io.tarn.console.schema.Transform;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;

/** Reads one dataset's {@code [[datasets.transforms]]} in turn, and keeps its columns up to date. */
final class TransformReader {
    private static final int MAX_COLUMNS = 60;
    private static final Duration LONGEST = Duration.ofDays(366);

    private enum Operation {
        FILTER,
        COMPUTE,
        SORT,
        LIMIT,
        GROUP,
        FRESHNESS,
        JOIN
    }

    private final DatasetReader datasets;
    private final Map<String, Type> columns;

    TransformReader(DatasetReader datasets, Map<String, Type> columns) {
        this.datasets = datasets;
        this.columns = columns;
    }

    Transform read(Section table) {
        return switch (table.requiredChoice("op", Operation.class)) {
            case FILTER -> filter(table);
            case COMPUTE -> new Transform.Compute(add(table, formulas(table, columns, Formula::ofRow, true)));
            case SORT ->
                new Transform.Sort(
                        Keys.plainColumn(table, "by", table.requiredString("by"), columns),
                        table.bool("descending", false));
            case LIMIT -> new Transform.Limit(table.integer("rows", 0, 1, 100_000));
            case GROUP -> group(table);
            case FRESHNESS -> freshness(table);
            case JOIN -> join(table);
        };
    }

    private Transform filter(Section table) {
        Formula where = Keys.formula(table, "where", text -> Formula.ofRow(text, datasets.names(columns)));
        if (where.type() != Type.FLAG) {
            throw table.error("where", "must be a condition, such as value > 0, and not " + where.type());
        }
        return new Transform.Filter(where);
    }

    private Transform group(Section table) {
        List<String> keys = Keys.list(table, "by", MAX_COLUMNS);
        keys.forEach(key -> Keys.plainColumn(table, "by", key, columns));
        Map<String, Formula> set = formulas(table, columns, Formula::ofGroup, keys.isEmpty());
        columns.keySet().retainAll(keys);
        return new Transform.Group(keys, add(table, set));
    }

    private Transform freshness(Section table) {
        String of = table.requiredString("of");
        if (Keys.column(table, "of", of, columns) != Type.TIME) {
            throw table.error("of", "must name a column of times");
        }
        Duration stale = table.duration("stale_after", Duration.ofMinutes(2), Duration.ofSeconds(1), LONGEST);
        Duration lost =
                table.duration("lost_after", Collections.max(List.of(stale, Duration.ofMinutes(10))), stale, LONGEST);
        String as = Keys.name(table, "as", table.string("as").orElse("freshness"));
        columns.put(as, Type.TEXT);
        return new Transform.Freshness(of, as, stale.toMillis(), lost.toMillis());
    }

    private Transform join(Section table) {
        Dataset other = datasets.named(table, "dataset", table.requiredString("dataset"));
        List<String> keys = table.keys().contains("on") ? Keys.list(table, "on", MAX_COLUMNS) : List.of("host");
        for (String key : keys) {
            if (columns.get(Keys.plainColumn(table, "on", key, columns))
                    != other.columns().get(key)) {
                throw table.error(
                        "on", "names " + key + ", but " + other.id() + " has no such column of the same type");
            }
        }
        return new Transform.Join(other.id(), keys, add(table, formulas(table, other.columns(), Formula::ofRow, true)));
    }

    private Map<String, Formula> formulas(
            Section table, Map<String, Type> inputs, BiFunction<String, Names, Formula> parse, boolean required) {
        Section set = table.section("set");
        if (required && set.keys().isEmpty()) {
            throw table.error("set", "is missing; it gives each new column an expression");
        }
        Map<String, Formula> formulas = new TreeMap<>();
        for (String name : set.keys()) {
            formulas.put(
                    Keys.name(set, name, name),
                    Keys.formula(set, name, text -> parse.apply(text, datasets.names(inputs))));
        }
        return formulas;
    }

    private Map<String, Formula> add(Section table, Map<String, Formula> formulas) {
        formulas.forEach((name, formula) -> columns.put(name, formula.type()));
        if (columns.size() > MAX_COLUMNS) {
            throw table.error("set", "makes more than " + MAX_COLUMNS + " columns");
        }
        return formulas;
    }
}
