package io.tarn.console.data;

import static java.util.Objects.requireNonNull;

import io.tarn.config.Durations;
import io.tarn.console.formula.Points;
import io.tarn.console.formula.Row;
import io.tarn.console.schema.Dashboard;
import io.tarn.console.schema.Dataset;
import io.tarn.console.schema.QueryTemplate;
import io.tarn.console.schema.Variable;
import io.tarn.wire.Labels;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Makes a row of each series that a dataset's PromQL gives. */
final class QueryRows {
    private static final int SCRAPES_IN_A_RATE = 4;

    private final Dashboard dashboard;
    private final View view;
    private final Sources sources;
    private final long shortestRate;
    private final Map<String, String> hostMatchers = new HashMap<>();

    QueryRows(Dashboard dashboard, View view, Sources sources, Duration scrapeInterval) {
        this.dashboard = dashboard;
        this.view = view;
        this.sources = sources;
        this.shortestRate = SCRAPES_IN_A_RATE * scrapeInterval.toMillis();
    }

    /** The current value has a query of its own, with the shortest windows, so it is the same however long the range. */
    List<Row> of(Dataset dataset) {
        Window window = view.window();
        QueryTemplate template = requireNonNull(dataset.query());
        String current = template.fill(name -> valueOf(name, Window.SHORTEST_STEP));
        String stepped = template.fill(name -> valueOf(name, window.step()));
        Map<Labels, Points> history = new LinkedHashMap<>();
        Map<Labels, Row> rows = new LinkedHashMap<>();
        if (!dataset.instant()) {
            for (Sources.Sampled series :
                    sources.query(stepped, window.firstStep(), window.lastStep(), window.step())) {
                history.put(series.labels(), series.points());
                rows.put(series.labels(), row(series.labels(), dataset).with("points", series.points()));
            }
        }
        boolean continues = !dataset.instant() && current.equals(stepped) && view.now() > window.lastStep();
        for (Sources.Sampled series : sources.query(current, view.now(), view.now(), 0)) {
            Row row = rows.containsKey(series.labels()) ? rows.get(series.labels()) : row(series.labels(), dataset);
            double value =
                    series.points().size() == 0 ? Double.NaN : series.points().value(0);
            if (continues) {
                Points before = history.get(series.labels());
                row = row.with(
                        "points",
                        (before == null ? new Points.Builder() : before.toBuilder())
                                .add(view.now(), value)
                                .build());
            }
            rows.put(series.labels(), row.with("value", value));
        }
        return List.copyOf(rows.values());
    }

    private static Row row(Labels labels, Dataset dataset) {
        Labels rest = labels.without(Labels.METRIC_NAME);
        String name = labels.get(Labels.METRIC_NAME) + (rest.isEmpty() ? "" : rest.toString());
        Row row = Row.EMPTY.with("name", name).with("host", Hosts.of(labels));
        for (String label : dataset.labels()) {
            row = label.equals(Hosts.LABEL) ? row : row.with(label, labels.get(label));
        }
        return row;
    }

    private String valueOf(String name, long step) {
        return switch (name) {
            case QueryTemplate.RANGE ->
                duration(view.window().to() - view.window().from());
            case QueryTemplate.INTERVAL -> duration(step);
            // Not a scrape longer than the step, as Grafana's is, so that windows end on the rollups' buckets.
            case QueryTemplate.RATE_INTERVAL -> duration(Math.max(step, shortestRate));
            default -> valueOf(dashboard.variable(name).orElseThrow());
        };
    }

    private String valueOf(Variable variable) {
        String value = view.variables().getOrDefault(variable.id(), "");
        return switch (variable.kind()) {
            case HOST -> hostMatchers.computeIfAbsent(value, host -> Hosts.matcher(host, view.window(), sources));
            case METRIC -> QueryTemplate.matcher(Labels.METRIC_NAME, value);
            case LABEL -> QueryTemplate.matcher(variable.label(), value);
            case SEVERITY, STATE, STATISTIC, CHOICE, TEXT -> Labels.quote(value);
        };
    }

    private static String duration(long millis) {
        return Durations.format(Duration.ofMillis(millis));
    }
}
