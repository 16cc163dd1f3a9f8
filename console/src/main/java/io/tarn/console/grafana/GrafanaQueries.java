package io.tarn.console.grafana;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.tarn.console.formula.Statistic;
import io.tarn.console.schema.Dashboard;
import io.tarn.console.schema.Dataset;
import io.tarn.console.schema.Field;
import io.tarn.console.schema.Transform;
import io.tarn.console.schema.Variable;
import io.tarn.wire.Labels;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** A dashboard's queries in Grafana's spelling, and the variables that they need. */
final class GrafanaQueries {
    private static final Pattern PLAIN_FIGURE = Pattern.compile("(\\w+)\\((value)?\\)");
    private static final String SOURCE = "tarn_source";

    private final Dashboard dashboard;
    private final Set<String> used = new HashSet<>();

    GrafanaQueries(Dashboard dashboard) {
        this.dashboard = dashboard;
    }

    static ObjectNode dataSource() {
        return JsonNodeFactory.instance.objectNode().put("type", "prometheus").put("uid", "${" + SOURCE + "}");
    }

    /** @param shown the columns that the panel takes */
    Optional<String> whyNot(String id, Set<String> shown) {
        Dataset dataset = dashboard.dataset(id).orElseThrow();
        if (dataset.query() == null) {
            return Optional.of("the dataset " + id + " is not PromQL");
        }
        return dataset.transforms().stream().allMatch(transform -> spares(transform, shown))
                ? Optional.empty()
                : Optional.of("a transform of the dataset " + id + " changes what it shows");
    }

    private static boolean spares(Transform transform, Set<String> columns) {
        if (transform instanceof Transform.Compute compute) {
            return Collections.disjoint(compute.set().keySet(), columns);
        }
        if (transform instanceof Transform.Join join) {
            return Collections.disjoint(join.set().keySet(), columns);
        }
        if (transform instanceof Transform.Group group) {
            // Most hosts have one series, which this leaves as it is.
            return group.by().equals(List.of("host"))
                    && group.set().entrySet().stream()
                            .allMatch(set -> set.getValue().text().matches("(mean|min|max)\\(" + set.getKey() + "\\)"));
        }
        return transform instanceof Transform.Sort
                || (transform instanceof Transform.Freshness freshness && !columns.contains(freshness.as()));
    }

    String expression(String dataset) {
        return requireNonNull(dashboard.dataset(dataset).orElseThrow().query())
                .fill(name -> dashboard.variable(name).map(this::reference).orElse("$" + name));
    }

    private String reference(Variable variable) {
        used.add(variable.id());
        String value = "\"$" + variable.id() + '"';
        return variable.kind().isMatcher() ? labelOf(variable) + (variable.required() ? "=" : "=~") + value : value;
    }

    /** Only a function of the current values has a counterpart. */
    Optional<String> figure(Field field) {
        Matcher form = PLAIN_FIGURE.matcher(field.value().replace(" ", ""));
        if (!form.matches()) {
            return Optional.empty();
        }
        Optional<String> opening =
                switch (form.group(1)) {
                    case "count", "sum", "min", "max" -> Optional.of(form.group(1) + "(");
                    case "mean" -> Optional.of("avg(");
                    default ->
                        Statistic.named(form.group(1))
                                .map(found -> "quantile(" + found.rank().orElseThrow() + ", ");
                };
        // The query may end in a comment.
        return opening.map(text -> text + expression(field.dataset()).replaceFirst("(#[^\\n]*)\\z", "$1\n") + ")");
    }

    String legend(String dataset, String legend) {
        boolean isLabel = dashboard.dataset(dataset).orElseThrow().labels().contains("name");
        return legend.contains("{name}") && !isLabel ? "__auto" : legend.replaceAll("\\{(\\w+)}", "{{$1}}");
    }

    ArrayNode variables() {
        ArrayNode list = JsonNodeFactory.instance.arrayNode();
        list.addObject()
                .put("name", SOURCE)
                .put("label", "Data source")
                .put("type", "datasource")
                .put("query", "prometheus");
        dashboard.variables().stream()
                .filter(variable -> used.contains(variable.id()))
                .forEach(variable -> describe(list.addObject(), variable));
        return list;
    }

    private static void describe(ObjectNode json, Variable variable) {
        json.put("name", variable.id()).put("label", variable.title());
        if (variable.kind().isMatcher()) {
            json.put("type", "query")
                    .put("query", "label_values(" + labelOf(variable) + ")")
                    .put("refresh", 2)
                    .put("sort", 1);
            json.put("includeAll", !variable.required()).put("allValue", ".*").set("datasource", dataSource());
        } else if (variable.options().isEmpty()) {
            json.put("type", "textbox").put("query", variable.initial());
        } else {
            json.put("type", "custom")
                    .put(
                            "query",
                            variable.options().stream()
                                    .map(option -> option.replace(",", "\\,"))
                                    .collect(Collectors.joining(",")));
        }
        if (!variable.initial().isEmpty()) {
            json.putObject("current").put("text", variable.initial()).put("value", variable.initial());
        }
    }

    private static String labelOf(Variable variable) {
        return switch (variable.kind()) {
            case HOST -> "host";
            case METRIC -> Labels.METRIC_NAME;
            default -> variable.label();
        };
    }
}
