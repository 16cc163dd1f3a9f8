package io.tarn.console.files;

import static java.util.Objects.requireNonNull;

import io.tarn.config.Section;
import io.tarn.console.formula.Names;
import io.tarn.console.formula.Type;
import io.tarn.console.schema.Dataset;
import io.tarn.console.schema.QueryTemplate;
import io.tarn.console.schema.Source;
import io.tarn.console.schema.StoragePart;
import io.tarn.console.schema.Variable;
import io.tarn.wire.Labels;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads a dashboard's {@code [[datasets]]}, each after those that it uses. */
final class DatasetReader {
    private static final int MAX_TRANSFORMS = 40;
    private static final int MAX_QUERY = 4000;
    private static final Pattern REFERENCE = Pattern.compile("\\$\\{?(\\w+)");

    private final Parts parts;
    private final Map<String, Variable> variables;
    private final QueryCheck check;
    private final Map<String, Dataset> done = new HashMap<>();
    private final Set<String> begun = new HashSet<>();

    DatasetReader(Parts parts, List<Variable> variables, QueryCheck check) {
        this.parts = parts;
        this.variables = variables.stream().collect(Collectors.toMap(Variable::id, variable -> variable));
        this.check = check;
    }

    List<Dataset> all() {
        return parts.all().stream()
                .map(part -> named(part.table(), "id", part.id()))
                .toList();
    }

    /** The one that a key names. */
    Dataset named(Section section, String key, String id) {
        Keys.oneOf(section, key, id, "dataset", parts.ids());
        if (!done.containsKey(id)) {
            if (!begun.add(id)) {
                throw section.error(key, "makes the dataset " + id + " depend on itself");
            }
            done.put(id, read(parts.all().get(parts.ids().indexOf(id))));
        }
        return requireNonNull(done.get(id));
    }

    Names names(Map<String, Type> columns) {
        return new Names(
                columns,
                variables.keySet(),
                variables.values().stream()
                        .filter(variable -> variable.kind() == Variable.Kind.STATISTIC)
                        .map(Variable::id)
                        .collect(Collectors.toSet()));
    }

    private Dataset read(Parts.Part part) {
        Section table = part.table();
        Source source = table.requiredChoice("source", Source.class);
        boolean isQuery = source == Source.PROMQL;
        boolean instant = isQuery && table.bool("instant", false);
        List<String> labels = isQuery ? Keys.list(table, "labels", 30) : List.of();
        StoragePart storage = source == Source.STORAGE ? table.requiredChoice("part", StoragePart.class) : null;
        String from = source == Source.DATASET ? table.requiredString("from") : "";

        Map<String, Type> columns = storage != null ? storage.columns() : source.columns();
        if (source == Source.DATASET) {
            columns.putAll(named(table, "from", from).columns());
        }
        for (String label : labels) {
            if (columns.getOrDefault(Keys.name(table, "labels", label), Type.TEXT) != Type.TEXT) {
                throw table.error(
                        "labels", "names " + label + ", which is a column already; rename it with label_replace");
            }
            columns.put(label, Type.TEXT);
        }
        if (instant) {
            columns.remove("points");
        }
        TransformReader transforms = new TransformReader(this, columns);
        return new Dataset(
                part.id(),
                source,
                isQuery ? query(table) : null,
                instant,
                labels,
                storage,
                from,
                filters(table, source),
                source == Source.LOGS || source == Source.ALERTS ? table.integer("limit", 100, 1, 1000) : 0,
                part.sections("transforms", MAX_TRANSFORMS).stream()
                        .map(transforms::read)
                        .toList(),
                columns);
    }

    private QueryTemplate query(Section table) {
        QueryTemplate query = new QueryTemplate(table.requiredString("query"));
        if (query.text().length() > MAX_QUERY) {
            throw table.error("query", "is longer than " + MAX_QUERY + " characters");
        }
        query.strings().stream()
                .flatMap(string -> REFERENCE.matcher(string).results())
                .filter(found -> variables.containsKey(found.group(1)))
                .findFirst()
                .ifPresent(found -> {
                    throw table.error(
                            "query",
                            "has $" + found.group(1)
                                    + " within quotes, where it is not filled in; write it bare, as in "
                                    + (variable(table, "query", found.group(1))
                                                    .kind()
                                                    .isMatcher()
                                            ? "up{$"
                                            : "up{job=$")
                                    + found.group(1) + "}");
                });
        String example = query.fill(name -> {
            if (QueryTemplate.DURATIONS.contains(name)) {
                return "5m";
            }
            Variable variable = variable(table, "query", name);
            Variable.Kind kind = variable.kind();
            if (!kind.isMatcher() && !variable.options().isEmpty() && !variable.required()) {
                throw table.error(
                        "query",
                        "has $" + name
                                + ", whose choice All would match nothing; give it required = true, or the kind label");
            }
            return kind.isMatcher()
                    ? QueryTemplate.matcher(kind == Variable.Kind.METRIC ? Labels.METRIC_NAME : name, "x")
                    : Labels.quote("x");
        });
        check.problem(example).ifPresent(problem -> {
            throw table.error(
                    "query",
                    "is no valid PromQL" + (example.equals(query.text()) ? "" : " when read as " + example) + ": "
                            + problem + (example.contains("${") ? "; write a variable as $id, without braces" : ""));
        });
        return query;
    }

    private Map<String, String> filters(Section table, Source source) {
        Map<String, String> filters = new TreeMap<>();
        for (String key : source.filters()) {
            String value = Keys.text(table, key, "");
            List<String> allowed =
                    switch (key) {
                        case "severity" -> VariableReader.SEVERITIES;
                        case "state" -> VariableReader.STATES;
                        default -> List.of();
                    };
            if (value.isEmpty()) {
                continue;
            }
            List<String> possible = value.startsWith("$")
                    ? variable(table, key, value.substring(1)).options()
                    : List.of(value);
            if (!allowed.isEmpty()) {
                (possible.isEmpty() ? List.of(value) : possible)
                        .stream()
                                .flatMap(list -> Stream.of(list.split(",", -1)))
                                .forEach(choice -> Keys.oneOf(table, key, choice, key, allowed));
            }
            filters.put(key, value);
        }
        return filters;
    }

    private Variable variable(Section table, String key, String id) {
        return requireNonNull(variables.get(Keys.oneOf(table, key, id, "variable", variables.keySet())));
    }
}
