package io.tarn.gateway.http;

import com.fasterxml.jackson.core.JsonGenerator;
import io.tarn.config.QuerySettings;
import io.tarn.gateway.datasets.Dashboards;
import io.tarn.gateway.eval.Backend;
import io.tarn.gateway.rules.RuleEngine;
import io.tarn.http.Router;
import io.tarn.http.Scope;
import java.io.IOException;

/** The gateway's routes. */
public final class Routes {
    /** Clients choose features by this, so it is the version of Prometheus whose language and API are spoken. */
    private static final String PROMETHEUS_VERSION = "3.14.0";

    private Routes() {}

    public static Router of(Backend backend, RuleEngine rules, Dashboards dashboards, QuerySettings settings) {
        Api api = new Api(settings);
        QueryEndpoints queries = new QueryEndpoints(backend);
        LookupEndpoints lookups = new LookupEndpoints(backend);
        EventEndpoints events = new EventEndpoints(backend);
        LokiQueries loki = new LokiQueries(backend);
        LokiLookups lokiLookups = new LokiLookups(backend);
        StreamEndpoints streams = new StreamEndpoints(backend, api, settings.maxStreams());
        StatusEndpoints status = new StatusEndpoints(backend, settings);
        DashboardEndpoints console = new DashboardEndpoints(backend, dashboards, api);
        ConsolePages pages = new ConsolePages();
        Router router = new Router(Scope.READ, Api::writeError);
        router.metrics().register(new StatusMetrics(backend));
        RuleMetrics.register(router.metrics(), rules);
        return router
                .health(backend::whyNotReady)
                .getOrPost("/api/v1/query", api.query(queries::instant))
                .getOrPost("/api/v1/query_range", api.query(queries::range))
                .getOrPost("/api/v1/explain", api.query(queries::explain))
                .getOrPost("/api/v1/labels", api.query(lookups::labelNames))
                .getOrPost("/api/v1/label/*/values", api.query(lookups::labelValues))
                .getOrPost("/api/v1/series", api.query(lookups::series))
                .getOrPost("/api/v1/metadata", api.query(lookups::metadata))
                .getOrPost("/api/v1/query_exemplars", api.query(lookups::exemplars))
                .getOrPost(
                        "/api/v1/status/buildinfo", api.waiting((request, context) -> Api.data(Routes::writeBuildInfo)))
                .getOrPost("/api/v1/status/tarn", status::tarn)
                .getOrPost("/api/v1/status/tsdb", status::tsdb)
                .get("/api/v1/rules", api.waiting(new RulesEndpoint(rules)))
                .getOrPost("/api/v1/usage", api.query(new UsageEndpoint(backend)))
                .getOrPost("/api/v1/logs", api.bareQuery(events::logs))
                .getOrPost("/api/v1/alerts", api.bareQuery(events::alerts))
                .getOrPost("/api/v1/dashboards", console::list)
                .getOrPost("/api/v1/dashboards/*/datasets/*", console::dataset)
                .getOrPost("/api/v1/dashboards/*/variables/*", console::options)
                .stream("/api/v1/logs/tail", streams::logs)
                .stream("/api/v1/changes", streams::changes)
                .getOrPost("/loki/api/v1/query", api.query(loki::instant))
                .getOrPost("/loki/api/v1/query_range", api.query(loki::range))
                .getOrPost("/loki/api/v1/labels", api.query(lokiLookups::labelNames))
                .getOrPost("/loki/api/v1/label", api.query(lokiLookups::labelNames))
                .getOrPost("/loki/api/v1/label/*/values", api.query(lokiLookups::labelValues))
                .getOrPost("/loki/api/v1/series", api.query(lokiLookups::series))
                .getOrPost("/loki/api/v1/index/stats", api.bareQuery(lokiLookups::stats))
                .getOrPost("/loki/api/v1/detected_fields", api.bareQuery(lokiLookups::fields))
                .getOrPost("/loki/api/v1/detected_field/*/values", api.bareQuery(lokiLookups::fieldValues))
                .stream("/loki/api/v1/tail", streams::lokiTail)
                .get("/admin/metrics/history", api.query(new HistoryEndpoint(backend)))
                .admin("/admin/maintain", api.waiting(new MaintainEndpoint(backend)))
                .admin("/admin/flush", api.waiting((request, context) -> {
                    backend.flush(context);
                    return json -> {};
                }))
                .admin("/admin/cache/clear", api.waiting((request, context) -> {
                    backend.clearFileCache();
                    return json -> {};
                }))
                .page("/", pages::index)
                .page("/console/*", pages::file);
    }

    /** With no {@code features}, which would make Grafana take the server for Mimir. */
    private static void writeBuildInfo(JsonGenerator json) throws IOException {
        json.writeStartObject();
        json.writeStringField("application", "Tarn");
        json.writeStringField("version", PROMETHEUS_VERSION);
        json.writeEndObject();
    }
}
