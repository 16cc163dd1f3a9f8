package io.tarn.system;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarn.gateway.Gateway;
import java.lang.reflect.Field;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicReference;
import org.eclipse.jetty.server.Handler;
import org.junit.jupiter.api.Test;

/** Asks every route of the gateway as one tenant, and must find its marks there, and none of its neighbour's. */
class TenantSweepIT {
    private static final Marked OWN = new Marked("coral", 135792468);
    private static final Marked OTHER = new Marked("indigo", 864297531);
    private static final String ALL = "{job='shared'}";
    /** Ingest has its own of these. */
    private static final Set<String> ON_BOTH = Set.of("/-/healthy", "/-/ready", "/metrics");

    /** @param own what the caller's answer has, once the source has the data */
    private record Request(String route, String path, int status, String own, List<Object> parameters) {}

    private final Instant time = Instant.now().minusSeconds(120);
    private final Instant end = time.plusSeconds(60);
    private final Instant start = end.minus(Duration.ofMinutes(10));
    private final Set<String> swept = new TreeSet<>();
    private long sequence;
    /** Of the neighbour's stream, from before any data. A gateway that starts later must read Kafka again for it. */
    private String cursor;

    private Request request(String route, String star, String own, Object... more) {
        List<Object> parameters = new ArrayList<>(List.of("start", start, "end", end));
        Collections.addAll(parameters, more);
        return new Request(route, route.replace("*", star), 200, own, parameters);
    }

    private Request ofDashboard(String dashboard, String kind, String id) {
        return new Request(
                "/api/v1/dashboards/*/" + kind + "/*",
                "/api/v1/dashboards/" + dashboard + "/" + kind + "/" + id,
                200,
                id.equals("value") ? Integer.toString(OWN.number()) : OWN.name(),
                List.of("from", start, "to", end, "metric", "shared"));
    }

    private List<Request> ofData() {
        String name = OWN.name();
        String number = Integer.toString(OWN.number());
        // Its error quotes a series.
        List<Object> clash = List.of(
                "query", "vector(1) + on() ({owner!=''} or label_replace({owner!=''}, 'a', 'b', '', ''))", "time", end);
        return List.of(
                request("/api/v1/query", "", name, "query", ALL + "[5m]", "time", end),
                new Request("/api/v1/query", "/api/v1/query", 422, name, clash),
                request("/api/v1/query_range", "", number, "query", "sum(max_over_time(shared[2m]))", "step", 60),
                request("/api/v1/explain", "", "scan instant", "query", "{job=~'sh.+', owner=~'.+o.*'}", "step", 60),
                request("/api/v1/labels", "", name),
                request("/api/v1/label/*/values", "__name__", name),
                request("/api/v1/label/*/values", "owner", name),
                request("/api/v1/series", "", name, "match[]", ALL),
                request("/api/v1/metadata", "", name),
                request("/api/v1/query_exemplars", "", name, "query", ALL),
                request("/admin/metrics/history", "", number, "metric", "shared"),
                request("/api/v1/logs", "", name),
                request("/api/v1/alerts", "", name),
                request("/api/v1/usage", "", name),
                ofDashboard("logs", "datasets", "logs"),
                ofDashboard("logs", "datasets", "alerts"),
                ofDashboard("usage", "datasets", "orgs"),
                ofDashboard("live", "datasets", "value"),
                ofDashboard("live", "variables", "metric"),
                request("/loki/api/v1/query", "", name, "query", "count_over_time(" + ALL + "[5m])", "time", end),
                request("/loki/api/v1/query_range", "", name, "query", ALL),
                request("/loki/api/v1/labels", "", name),
                request("/loki/api/v1/label", "", name),
                request("/loki/api/v1/label/*/values", "owner", name),
                request("/loki/api/v1/series", "", name, "match[]", ALL),
                request("/loki/api/v1/index/stats", "", "\"entries\":1}", "query", ALL),
                request("/loki/api/v1/detected_fields", "", name, "query", ALL),
                request("/loki/api/v1/detected_field/*/values", "line", name, "query", ALL));
    }

    /** These take no source. */
    private List<Request> ofTheServer(boolean flushed) {
        return List.of(
                request("/", "", "Tarn"),
                request("/console/*", "main.js", "dashboards"),
                request("/api/v1/dashboards", "", "fleet"),
                request("/-/healthy", "", "healthy"),
                request("/-/ready", "", "ready"),
                request("/metrics", "", "tarn_http_requests_total"),
                request("/api/v1/status/buildinfo", "", "Tarn"),
                request("/api/v1/status/tarn", "", flushed ? OWN.name() + "_metric" : "healthy", "tenant_only", true),
                request("/api/v1/status/tsdb", "", flushed ? OWN.name() + "_metric" : "headStats"),
                request("/api/v1/rules", "", "groups"));
    }

    @Test
    void noRouteShowsAnotherTenantAndIngestHasNoneOfThem() throws Exception {
        Stack stack = Stack.shared();
        Tenant own = stack.tenant(OWN.name());
        Tenant other = stack.tenant(OTHER.name());
        try (EventClient stream = new EventClient(other, "/api/v1/logs/tail")) {
            cursor = stream.next().cursor();
        }
        store(own, other, time);
        sweep(own, other, false);
        check("/admin/flush", own.post("/admin/flush", "timeout", "4m").body(), "success");
        // Without a window, it answers from the tables and its cache.
        try (Gateway gateway = stack.gateway("tail.window = '0s'")) {
            sweep(own.via(gateway), other.via(gateway), true);
            check(
                    "/admin/maintain",
                    own.post("/admin/maintain", "dry_run", true, "timeout", "4m")
                            .body(),
                    "compact");
            check(
                    "/admin/cache/clear",
                    own.via(gateway).post("/admin/cache/clear").body(),
                    "success");
            assertThat(swept).as("the swept routes").containsExactlyInAnyOrderElementsOf(routesOf(gateway));
        }

        Tenant atIngest = new Tenant(OWN.name(), stack.port, stack.port);
        for (String route : swept) {
            String path = route.replace("*", "owner");
            if (ON_BOTH.contains(route)) {
                assertThat(atIngest.get(path).body()).as(path).doesNotContain(OTHER.marks());
            } else {
                assertThat(atIngest.get(path).status()).as(path).isEqualTo(404);
                assertThat(atIngest.post(path).status()).as(path).isEqualTo(404);
            }
        }
    }

    /** The neighbour's batch is first, so a stream that has brought the caller's has passed it. Returns the caller's line. */
    private String store(Tenant own, Tenant other, Instant at) throws Exception {
        other.store(OTHER.batch(sequence, at.toEpochMilli()));
        own.store(OWN.batch(sequence, at.toEpochMilli()));
        return "line=" + OWN.name() + sequence++;
    }

    private void check(String route, String answer, String own) {
        assertThat(answer).as(route).contains(own).doesNotContain(OTHER.marks());
        swept.add(route);
    }

    private void sweep(Tenant own, Tenant other, boolean flushed) throws Exception {
        List<Callable<Request>> asks = new ArrayList<>();
        for (Request request : ofData()) {
            boolean ofMetrics = !request.path().matches(".*(logs|alerts|usage|loki).*");
            for (String source : ofMetrics ? List.of("auto", "files", "lake", "raw") : List.of("auto", "lake", "raw")) {
                asks.add(() -> ask(own, other, request, source, flushed || source.equals("auto")));
            }
        }
        ofTheServer(flushed).forEach(request -> asks.add(() -> ask(own, other, request, "auto", true)));
        Differential.sideBySide(asks).forEach(asked -> swept.add(asked.route()));
        sweepStreams(own, other);
    }

    private static Request ask(Tenant own, Tenant other, Request request, String source, boolean hasData)
            throws Exception {
        List<Object> parameters = new ArrayList<>(request.parameters());
        Collections.addAll(parameters, "source", source);
        if (source.equals("auto") || source.equals("files")) {
            // The neighbour asks first, so that the series index and every cache hold its answer.
            assertThat(other.get(request.path(), parameters.toArray()).body())
                    .as("%s, for the neighbour", request)
                    .doesNotContain(OWN.marks());
        }
        Answer answer = own.get(request.path(), parameters.toArray());
        String what = request + " from " + source + ": " + answer.body();
        assertThat(answer.status()).as("%s", what).isEqualTo(hasData ? request.status() : 200);
        assertThat(answer.body() + answer.headers())
                .as("%s", what)
                .contains(hasData ? request.own() : "")
                .doesNotContain(OTHER.marks());
        return request;
    }

    private void sweepStreams(Tenant own, Tenant other) throws Exception {
        AtomicReference<String> frames = new AtomicReference<>("");
        WebSocket socket = HttpClient.newHttpClient()
                .newWebSocketBuilder()
                .header("X-Scope-OrgID", own.name())
                .buildAsync(
                        URI.create("ws://127.0.0.1:" + own.gatewayPort() + "/loki/api/v1/tail?"
                                + Tenant.form("query", ALL)),
                        new WebSocket.Listener() {
                            @Override
                            public CompletionStage<?> onText(WebSocket from, CharSequence text, boolean last) {
                                frames.accumulateAndGet(text.toString(), String::concat);
                                return WebSocket.Listener.super.onText(from, text, last);
                            }
                        })
                .join();
        try (EventClient logs = new EventClient(own, "/api/v1/logs/tail");
                EventClient borrowed = new EventClient(own, "/api/v1/logs/tail", "after", cursor);
                EventClient changes = new EventClient(own, "/api/v1/changes")) {
            String line = store(own, other, Instant.now());
            check("/api/v1/logs/tail", readUntil(logs, line), "line=" + OWN.name() + 0);
            check("/api/v1/logs/tail", readUntil(borrowed, line), "line=" + OWN.name() + 0);
            check("/api/v1/changes", readUntil(changes, OWN.name()), OWN.name() + "_metric");
            Stack.eventually(() -> frames.get().contains(line));
            check("/loki/api/v1/tail", frames.get(), "line=" + OWN.name() + 0);
        } finally {
            socket.abort();
        }
    }

    private static String readUntil(EventClient stream, String text) throws Exception {
        StringBuilder all = new StringBuilder();
        while (all.indexOf(text) < 0) {
            all.append(stream.next().data());
        }
        return all.toString();
    }

    /** What a running gateway routes, so that a new route cannot be forgotten here. */
    private static Set<String> routesOf(Gateway gateway) throws ReflectiveOperationException {
        Handler handler = (Handler) field(field(gateway, "listener"), "server");
        while (handler instanceof Handler.Singleton wrapper) {
            handler = wrapper.getHandler();
        }
        Set<String> routes = new TreeSet<>();
        for (Object entry : (List<?>) field(field(handler, "router"), "entries")) {
            StringBuilder route = new StringBuilder();
            ((List<?>) field(entry, "segments"))
                    .forEach(segment -> route.append('/').append(segment));
            routes.add(route.toString());
        }
        return routes;
    }

    private static Object field(Object owner, String name) throws ReflectiveOperationException {
        Field field = owner.getClass().getDeclaredField(name);
        field.setAccessible(true);
        return field.get(owner);
    }
}
