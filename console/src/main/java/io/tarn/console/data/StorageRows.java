package io.tarn.console.data;

import com.fasterxml.jackson.databind.JsonNode;
import io.tarn.console.formula.Row;
import io.tarn.console.formula.Type;
import io.tarn.console.schema.StoragePart;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

/** Makes rows of the status API's answer, and so shows a tenant no more than that does. */
final class StorageRows {
    private static final Map<String, String> SUMMARY = Map.ofEntries(
            Map.entry("healthy", "/healthy"),
            Map.entry("lag_seconds", "/lag/seconds"),
            Map.entry("lag_records", "/lag/records"),
            Map.entry("lost_records", "/lag/lost_records"),
            Map.entry("job_state", "/job/state"),
            Map.entry("duplicate_batches", "/job/duplicate_batches"),
            Map.entry("last_commit", "/lake/last_commit"),
            Map.entry("unrolled_files", "/lake/unrolled_files"),
            Map.entry("last_maintenance", "/maintenance/last_run"),
            Map.entry("next_maintenance", "/maintenance/due"),
            Map.entry("series", "/cardinality/series"));

    private final StoragePart part;
    private final Sources sources;
    private final JsonNode status;

    StorageRows(StoragePart part, Sources sources) {
        this.part = part;
        this.sources = sources;
        this.status = sources.status();
    }

    List<Row> rows() {
        return switch (part) {
            case SUMMARY -> List.of(summary());
            case FINDINGS ->
                Stream.of("problem", "warning")
                        .flatMap(level ->
                                rowsOf(status.path(level + "s")).stream().map(row -> row.with("level", level)))
                        .toList();
            case SERVICES ->
                status.path("services").properties().stream()
                        .map(service -> Row.EMPTY
                                .with("service", service.getKey())
                                .with("state", service.getValue().asText()))
                        .toList();
            case TABLES -> list("lake", "tables");
            case ROLLUPS -> list("lake", "rollups");
            case QUARANTINE -> list("quarantine", "reasons");
            case FAILURES -> list("maintenance", "failures");
            case METRICS -> list("cardinality", "metrics");
            case LABELS -> list("cardinality", "labels");
        };
    }

    private Row summary() {
        List.of("lag", "lake", "maintenance").forEach(this::checkAge);
        JsonNode failures = status.at("/maintenance/failures");
        return row(column -> status.at(SUMMARY.getOrDefault(column, "/" + column + "/none")))
                .with("problems", status.path("problems").size())
                .with("failed_tasks", failures.isArray() ? failures.size() : null);
    }

    private List<Row> list(String group, String name) {
        checkAge(group);
        return rowsOf(status.path(group).path(name));
    }

    private void checkAge(String group) {
        JsonNode figures = status.path(group);
        if (!figures.isObject()) {
            sources.warn("there are no figures for " + group + " yet");
        } else if (figures.path("stale").asBoolean()) {
            sources.warn("the figures for " + group + " are old, since a service is down");
        }
    }

    private List<Row> rowsOf(JsonNode list) {
        return list.valueStream().map(item -> row(item::path)).toList();
    }

    private Row row(Function<String, JsonNode> cellOf) {
        Row row = Row.EMPTY;
        for (Map.Entry<String, Type> column : part.columns().entrySet()) {
            JsonNode cell = cellOf.apply(column.getKey());
            if (cell.isValueNode() && !cell.isNull()) {
                row = row.with(
                        column.getKey(),
                        switch (column.getValue()) {
                            case NUMBER -> cell.asDouble();
                            case FLAG -> cell.asBoolean();
                            case TIME -> Instant.parse(cell.asText());
                            case TEXT, SERIES -> cell.asText();
                        });
            }
        }
        return row;
    }
}
