package io.tarn.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.sun.net.httpserver.HttpServer;
import io.tarn.config.ConfigException;
import io.tarn.gateway.Gateway;
import io.tarn.gateway.eval.Points;
import io.tarn.gateway.rules.notify.Hook;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Two gateways and a real Prometheus evaluate one rule file on the same data. The gateways notify a real Alertmanager. */
class RulesIT {
    private static final String RULES = """
            groups:
              - name: g
                interval: 1s
                rules:
                  - record: room:heat:max
                    expr: max by (room) (heat)
                    labels: {source: rule}
                  - alert: Hot
                    expr: room:heat:max > 30
                    for: 2s
                    keep_firing_for: 2s
                    labels: {severity: page}
                    annotations: {summary: '{{ $labels.room | title }} is at {{ $value | printf "%.1f" }}'}
            """;
    private static final String SQL_RULES = """
            [[alert]]
            name = 'WasHot'
            query = "SELECT element_at(labels, 'room') AS room, max(value) AS value FROM metrics WHERE tenant = 'default' AND metric = 'heat' GROUP BY 1"
            condition = 'gt'
            threshold = 30
            interval = '1h'
            severity = 'ticket'
            annotations.summary = '{{ $labels.room }} reached {{ $value }}'

            [[alert]]
            name = 'Writes'
            query = 'WITH a AS (SELECT 1) DELETE FROM samples WHERE false'
            condition = 'ne'
            threshold = 0
            """;

    private final int port = Peers.freePorts();
    private final Tenant prometheus = new Tenant("default", 0, port);
    private final Tenant alertmanager = new Tenant("default", 0, port + 1);
    private final AtomicInteger hookRequests = new AtomicInteger();
    private final Deque<AutoCloseable> running = new ArrayDeque<>();
    private volatile double heat = 20;
    private Stack stack;
    private Jvms peers;
    private Hook hook;
    private String settings;

    @BeforeEach
    void start() throws Exception {
        Stream.of("prometheus", "prometheus-alertmanager").forEach(Peers::program);
        stack = Stack.shared();
        peers = new Jvms();
        running.push(peers);
        hook = new Hook(request -> hookRequests.getAndIncrement() == 0 ? 503 : 200);
        running.push(hook);
        HttpServer page = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), port + 2), 0);
        page.createContext("/", exchange -> {
            exchange.sendResponseHeaders(200, 0);
            exchange.getResponseBody()
                    .write(("heat{room=\"attic\"} " + heat + "\nheat{room=\"cellar\"} 12\n").getBytes(UTF_8));
            exchange.close();
        });
        page.start();
        running.push(() -> page.stop(0));
        peers.write("a.rules", RULES);
        peers.start(
                "prometheus",
                Command.prometheus(
                        port,
                        peers.write("prometheus.yml", """
                        rule_files: [a.rules]
                        scrape_configs:
                          - {job_name: house, scrape_interval: 1s, static_configs: [{targets: ['127.0.0.1:%d']}]}
                        remote_write:
                          - url: http://127.0.0.1:%d/api/v1/write
                            queue_config: {batch_send_deadline: 200ms}
                            write_relabel_configs: [{source_labels: [__name__], regex: heat, action: keep}]
                        """.formatted(port + 2, stack.port)),
                        peers.folder.resolve("tsdb")));
        peers.start(
                "alertmanager",
                new ProcessBuilder(
                        "prometheus-alertmanager",
                        "--web.listen-address=127.0.0.1:" + (port + 1),
                        "--cluster.listen-address=",
                        "--storage.path=" + peers.folder.resolve("silences"),
                        "--config.file="
                                + peers.write(
                                        "alertmanager.yml", "route: {receiver: nobody}\nreceivers: [{name: nobody}]")));
        settings = """
                gateway.drain_delay = '0s'
                tail.window = '0s'
                [rules]
                files = ['%1$s/*.rules', '%1$s/*.toml']
                resend_delay = '1s'
                alertmanager = [{url = 'http://127.0.0.1:%2$d'}]
                webhook = [{url = '%3$s'}]
                """.formatted(peers.folder, port + 1, hook.url());
    }

    @AfterEach
    void stop() throws Exception {
        for (AutoCloseable part : running) {
            part.close();
        }
    }

    private Gateway replica() throws IOException {
        Gateway gateway = stack.gateway(settings);
        running.push(gateway);
        return gateway;
    }

    private static JsonNode rule(Tenant server, String name) throws Exception {
        return server.get("/api/v1/rules").json().findParents("health").stream()
                .filter(rule -> rule.path("name").asText().equals(name))
                .findFirst()
                .orElse(MissingNode.getInstance());
    }

    private static void awaitField(String name, String field, String value, Tenant... servers) {
        for (Tenant server : servers) {
            Stack.eventually(() -> rule(server, name).path(field).asText().startsWith(value));
        }
    }

    private List<String> endsInAlertmanager() throws Exception {
        return alertmanager
                .get("/api/v2/alerts", "filter", "alertname=Hot")
                .json()
                .findValuesAsText("endsAt");
    }

    private void assertSameAsPrometheus(Tenant tarn) throws Exception {
        JsonNode own = rule(tarn, "Hot");
        JsonNode theirs = rule(prometheus, "Hot");
        for (String field : List.of(
                "/labels",
                "/annotations",
                "/duration",
                "/keepFiringFor",
                "/type",
                "/health",
                "/alerts/0/labels",
                "/alerts/0/annotations",
                "/alerts/0/state")) {
            assertThat(own.at(field).toString())
                    .as(field)
                    .isEqualTo(theirs.at(field).toString());
        }
        // Prometheus shows a new state a moment before it has stored its series.
        String query = "{__name__=~'room:.*|ALERTS', alertname=~'|Hot'}";
        await().atMost(Duration.ofMinutes(1)).untilAsserted(() -> {
            long now = System.currentTimeMillis();
            Points.assertSame(
                    tarn.query(query, now, "auto").points(),
                    prometheus.query(query, now, "").points(),
                    query);
        });
    }

    @Test
    void replicasGiveWhatPrometheusDoesOnceThroughARestartAFailureAndReloads() throws Exception {
        Gateway first = replica();
        Gateway second = replica();
        Tenant tarn = stack.tenant("default").via(first);
        Stack.eventually(() -> !tarn.query("room:heat:max", System.currentTimeMillis(), "auto")
                .points()
                .isEmpty());
        heat = 41.25;
        awaitField("Hot", "state", "firing", tarn, tarn.via(second), prometheus);
        assertSameAsPrometheus(tarn);
        assertThat(stack.tenant("other").via(first).get("/api/v1/rules").data().path("groups"))
                .isEmpty();
        assertThat(tarn.get("/api/v1/rules", "type", "record").json().findValuesAsText("type"))
                .containsExactly("recording");
        Stack.eventually(() -> endsInAlertmanager().size() == 1 && !hook.alerts.isEmpty());
        String activeAt = rule(tarn, "Hot").at("/alerts/0/activeAt").asText();

        // The state then comes from the table, for the new tail begins after it.
        running.pop().close();
        running.pop().close();
        stack.flush();
        Tenant restarted = tarn.via(replica());
        awaitField("Hot", "state", "firing", restarted);
        assertThat(rule(restarted, "Hot").at("/alerts/0/activeAt").asText()).isEqualTo(activeAt);

        // The match is ambiguous, so the rule fails, and its alert goes on to be sent.
        peers.write("a.rules", RULES.replace("> 30", "> on () heat"));
        peers.write("b.toml", SQL_RULES);
        awaitField("WasHot", "state", "firing", restarted);
        assertThat(rule(restarted, "WasHot").findValuesAsText("summary")).contains("attic reached 41.25");
        awaitField("Writes", "lastError", "Trino refuses the query: line 1:", restarted);
        awaitField("Hot", "health", "err", restarted);
        String ends = endsInAlertmanager().get(0);
        Stack.eventually(() -> endsInAlertmanager().get(0).compareTo(ends) > 0);
        assertThat(rule(restarted, "Hot").path("state").asText()).isEqualTo("firing");
        peers.write("a.rules", RULES);
        awaitField("Hot", "health", "ok", restarted);

        peers.write("a.rules", RULES.replace("    for: 2s", "    for: soon"));
        Stack.eventually(() ->
                restarted.get("/api/v1/rules").warnings().toString().contains("a.rules:10: for must be a duration"));
        assertThat(restarted.get("/metrics").body()).contains("tarn_rule_files_valid 0.0");
        assertThatThrownBy(this::replica).isInstanceOf(ConfigException.class).hasMessageContaining("a.rules:10:");
        heat = 20;
        awaitField("Hot", "state", "inactive", restarted, prometheus);
        assertSameAsPrometheus(restarted);
        Stack.eventually(() -> endsInAlertmanager().isEmpty());
        Stack.eventually(() -> hook.alerts.stream()
                .anyMatch(alert -> alert.path("status").asText().equals("resolved")));
        assertThat(hook.alerts.stream()
                        .collect(Collectors.toMap(
                                alert -> alert.path("id"),
                                alert -> alert.at("/labels/alertname").asText() + " "
                                        + alert.path("status").asText(),
                                (one, same) -> one))
                        .values())
                .containsExactlyInAnyOrder("Hot firing", "Hot resolved", "WasHot firing");

        stack.flush();
        assertThat(
                        stack.sql(
                                "SELECT state, labels['room'], attributes['summary'] FROM alerts_raw WHERE tenant = 'default' AND name = 'Hot' ORDER BY time"))
                .containsExactly(
                        "pending,attic,Attic is at 41.2",
                        "firing,attic,Attic is at 41.2",
                        "resolved,attic,Attic is at 41.2");
        assertThat(
                        stack.sql(
                                "SELECT count(*) > 10, count(*) - count(DISTINCT (series_hi, time)) FROM samples WHERE tenant = 'default' AND metric = 'room:heat:max'"))
                .containsExactly("true,0");
    }
}
