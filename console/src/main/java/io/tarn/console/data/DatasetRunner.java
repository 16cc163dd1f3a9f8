package io.tarn.console.data;

import static java.util.Objects.requireNonNull;

import io.tarn.console.formula.Row;
import io.tarn.console.formula.Type;
import io.tarn.console.schema.Block;
import io.tarn.console.schema.Dashboard;
import io.tarn.console.schema.Dataset;
import io.tarn.console.schema.Field;
import io.tarn.console.schema.Transform;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Evaluates a dataset for one request, and each one that it uses once. */
public final class DatasetRunner {
    static final int MAX_ROWS = 2000;

    private final Dashboard dashboard;
    private final View view;
    private final Sources sources;
    private final QueryRows queries;
    private final Transforms transforms;
    private final Map<String, List<Row>> done = new HashMap<>();
    private List<Long> times = List.of();

    public DatasetRunner(Dashboard dashboard, View view, Sources sources, Duration scrapeInterval) {
        this.dashboard = dashboard;
        this.view = view;
        this.sources = sources;
        this.queries = new QueryRows(dashboard, view, sources, scrapeInterval);
        // A table with some columns missing is of more use than none.
        this.transforms = new Transforms(
                view,
                id -> sources.orWarn("the columns from " + id, () -> rows(id)).orElse(List.of()),
                sources::check);
    }

    public DatasetAnswer run(Dataset dataset) {
        List<Row> rows = rows(dataset.id());
        Row figures = Row.EMPTY;
        Set<String> shown = new HashSet<>();
        for (Block block : dashboard.blocks()) {
            for (Field field : block.fields()) {
                if (field.dataset().equals(dataset.id())) {
                    shown.add(field.value());
                    figures = field.figure() == null
                            ? figures
                            : figures.with(field.value(), transforms.evaluate(field.figure(), rows));
                }
            }
            if (block.chart() != null && block.dataset().equals(dataset.id())) {
                shown.add(block.chart().series());
            }
        }
        return new DatasetAnswer(
                view.window(),
                times,
                dataset.columns().keySet().stream()
                        .filter(column -> dataset.columns().get(column) != Type.SERIES || shown.contains(column))
                        .toList(),
                rows.subList(0, Math.min(rows.size(), MAX_ROWS)),
                rows.size(),
                figures);
    }

    private List<Row> rows(String id) {
        List<Row> rows = done.get(id);
        if (rows == null) {
            Dataset dataset = dashboard.dataset(id).orElseThrow();
            rows = read(dataset);
            for (Transform transform : dataset.transforms()) {
                rows = transforms.apply(transform, rows);
            }
            done.put(id, rows);
        }
        return rows;
    }

    private List<Row> read(Dataset dataset) {
        Map<String, String> filters = view.filters(dataset);
        String host = filters.getOrDefault("host", "");
        return switch (dataset.source()) {
            case PROMQL -> queries.of(dataset);
            case HOSTS -> ofHost(Hosts.rows(view.window(), sources), host);
            case AGENTS -> ofHost(sources.agents(), host);
            case UPLOADS -> sources.uploads(host);
            case LOGS, ALERTS -> sources.events(dataset.source(), filters, view.window(), dataset.limit());
            case USAGE -> {
                Sources.Periodic usage = sources.usage(filters, view.window());
                times = usage.times();
                yield usage.rows();
            }
            case STORAGE -> new StorageRows(requireNonNull(dataset.part()), sources).rows();
            case DATASET -> rows(dataset.from());
        };
    }

    private static List<Row> ofHost(List<Row> rows, String host) {
        return rows.stream()
                .filter(row -> host.isEmpty() || host.equals(row.get("host")))
                .toList();
    }
}
