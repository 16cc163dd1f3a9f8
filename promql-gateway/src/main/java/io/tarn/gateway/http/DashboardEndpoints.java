package io.tarn.gateway.http;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.tarn.config.Durations;
import io.tarn.console.data.Hosts;
import io.tarn.console.data.Sources;
import io.tarn.console.data.View;
import io.tarn.console.data.Window;
import io.tarn.console.files.DashboardLibrary;
import io.tarn.console.grafana.GrafanaExport;
import io.tarn.console.schema.Dashboard;
import io.tarn.console.schema.Dataset;
import io.tarn.console.schema.SchemaJson;
import io.tarn.console.schema.Source;
import io.tarn.console.schema.Variable;
import io.tarn.gateway.datasets.BackendSources;
import io.tarn.gateway.datasets.Dashboards;
import io.tarn.gateway.eval.Backend;
import io.tarn.gateway.eval.QueryContext;
import io.tarn.http.Exchange;
import io.tarn.http.HttpError;
import io.tarn.wire.InvalidBatchException;
import io.tarn.wire.Labels;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;

/** {@code /api/v1/dashboards}, and the routes below it. */
final class DashboardEndpoints {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final Duration USUAL_RANGE = Duration.ofHours(1);
    private static final int DASHBOARD_SEGMENT = 3;
    private static final int PART_SEGMENT = 5;

    private final Backend backend;
    private final Dashboards dashboards;
    private final Api api;

    DashboardEndpoints(Backend backend, Dashboards dashboards, Api api) {
        this.backend = backend;
        this.dashboards = dashboards;
        this.api = api;
    }

    void list(Exchange exchange) throws IOException {
        api.waiting((request, context) -> {
                    DashboardLibrary.Edition edition = dashboards.current();
                    // The cause names the server's files.
                    edition.error()
                            .ifPresent(cause ->
                                    context.warn("a dashboard file is refused, so those from before stay in force"
                                            + (exchange.administers()
                                                    ? ": " + cause
                                                    : "; \"tarn dashboards check\" tells why")));
                    Function<Dashboard, JsonNode> form =
                            switch (request.text("format").orElse("tarn")) {
                                case "tarn" -> SchemaJson::of;
                                case "grafana" -> GrafanaExport::of;
                                default -> throw ApiRequest.invalid("format", "it must be tarn or grafana");
                            };
                    List<JsonNode> all = edition.dashboards().stream().map(form).toList();
                    return Api.data(json -> Json.array(json, all, one -> JSON.writeTree(json, one)));
                })
                .handle(exchange);
    }

    /** The status is no query, and must show while queries are refused. */
    void dataset(Exchange exchange) throws IOException {
        Dashboard dashboard = dashboard(exchange);
        String id = exchange.pathSegments().get(PART_SEGMENT);
        Dataset dataset = dashboard.dataset(id).orElseThrow(() -> missing("dataset", id));
        Api.Endpoint endpoint = (request, context) -> {
            View view = View.of(
                    dashboard,
                    window(dashboard, request),
                    System.currentTimeMillis(),
                    request::textOrEmpty,
                    ApiRequest::invalid);
            return Api.data(dashboards.run(dashboard, dataset, view, sources(exchange, request, context))::write);
        };
        (dataset.source() == Source.STORAGE && dataset.inputs().isEmpty() ? api.waiting(endpoint) : api.query(endpoint))
                .handle(exchange);
    }

    void options(Exchange exchange) throws IOException {
        Dashboard dashboard = dashboard(exchange);
        String id = exchange.pathSegments().get(PART_SEGMENT);
        Variable variable = dashboard.variable(id).orElseThrow(() -> missing("variable", id));
        api.query((request, context) -> {
                    Window window = window(dashboard, request);
                    Sources sources = sources(exchange, request, context);
                    List<String> options =
                            switch (variable.kind()) {
                                case HOST ->
                                    Hosts.rows(window, sources).stream()
                                            .map(row -> String.valueOf(row.get(Hosts.LABEL)))
                                            .toList();
                                case METRIC -> sources.labelValues(Labels.METRIC_NAME, window);
                                case LABEL -> sources.labelValues(variable.label(), window);
                                case SEVERITY, STATE, STATISTIC, CHOICE, TEXT -> variable.options();
                            };
                    return Api.data(json -> Json.array(json, options, json::writeString));
                })
                .handle(exchange);
    }

    private Dashboard dashboard(Exchange exchange) {
        String id = exchange.pathSegments().get(DASHBOARD_SEGMENT);
        return dashboards.current().dashboards().stream()
                .filter(found -> found.id().equals(id))
                .findFirst()
                .orElseThrow(() -> missing("dashboard", id));
    }

    private static HttpError missing(String kind, String id) {
        return new HttpError(404, "there is no " + kind + " " + InvalidBatchException.quote(id));
    }

    private Sources sources(Exchange exchange, ApiRequest request, QueryContext context) {
        return new BackendSources(
                backend, request.source(), context, () -> StatusEndpoints.status(backend, exchange, request));
    }

    private static Window window(Dashboard dashboard, ApiRequest request) {
        ApiRequest.Bounds bounds = request.bounds(request.duration("range")
                .or(() -> Durations.parse(dashboard.range()))
                .orElse(USUAL_RANGE));
        return new Window(bounds.from(), bounds.to());
    }
}
