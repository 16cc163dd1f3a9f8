package io.tarn.system;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarn.cli.stack.Ports;
import io.tarn.gateway.eval.Points;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** A real Prometheus scrapes a real node exporter and writes to the stack. */
class PrometheusIT {
    private static final String QUERY = "sum by (mode) (rate(node_cpu_seconds_total[25s]))";

    private final List<Process> peers = new ArrayList<>();

    @AfterEach
    void stop() {
        peers.forEach(Process::destroyForcibly);
        peers.forEach(peer -> peer.onExit().join());
    }

    private void launch(Path log, ProcessBuilder command) throws IOException {
        peers.add(command.redirectErrorStream(true).redirectOutput(log.toFile()).start());
    }

    @Test
    void theGatewayAnswersAsThePrometheusThatWritesToIt() throws Exception {
        Stream.of("prometheus", "promtool", "prometheus-node-exporter").forEach(Peers::program);
        Stack stack = Stack.shared();
        int port = Peers.freePorts();
        Path settings = Files.writeString(stack.folder.resolve("prometheus.yml"), """
                scrape_configs:
                  - job_name: peer
                    scrape_interval: 1s
                    static_configs: [{targets: ['127.0.0.1:%s']}]
                remote_write:
                  - url: http://127.0.0.1:%s/api/v1/write
                    queue_config: {batch_send_deadline: 1s}
                    metadata_config: {send_interval: 10s}
                """.formatted(port + 1, stack.port));
        launch(
                stack.folder.resolve("exporter.log"),
                new ProcessBuilder(
                        "prometheus-node-exporter",
                        "--web.listen-address=127.0.0.1:" + (port + 1),
                        "--collector.disable-defaults",
                        "--collector.cpu"));
        launch(
                stack.folder.resolve("prometheus.log"),
                Command.prometheus(port, settings, stack.folder.resolve("tsdb")));
        Tenant prometheus = new Tenant("default", 0, port);
        Tenant tarn = stack.tenant("default");

        // Prometheus 2 treats young series and samples on a window's left edge otherwise, so the window has neither.
        Stack.eventually(
                () -> !tarn.query("count_over_time(up{job='peer'}[5m]) > 30", System.currentTimeMillis(), "auto")
                        .points()
                        .isEmpty());
        long time = Math.round(tarn.query("timestamp(up{job='peer'})", System.currentTimeMillis(), "auto")
                                .value()
                        * 1000)
                - 2500;
        String ownQuery = QUERY.replace("_total", "_total{job='peer'}");
        Map<String, Double> expected = prometheus.query(QUERY, time, "").points();
        assertThat(expected).hasSizeGreaterThan(4);
        Points.assertSame(tarn.query(ownQuery, time, "auto").points(), expected, "from the tail");
        stack.flush();
        Points.assertSame(tarn.query(ownQuery, time, "lake").points(), expected, "from the tables");
        Points.assertSame(tarn.query(ownQuery, time, "files").points(), expected, "from the files");

        List<String> samples = new ArrayList<>();
        prometheus
                .query("node_cpu_seconds_total{cpu='0', mode='idle'}[25s]", time, "")
                .data()
                .path("result")
                .path(0)
                .path("values")
                .forEach(point -> samples.add(Math.round(point.path(0).asDouble() * 1000) + ","
                        + point.path(1).asDouble()));
        String sql = """
                SELECT CAST(to_unixtime(time) * 1000 AS bigint) AS millis, value FROM metrics
                WHERE metric = 'node_cpu_seconds_total' AND labels['job'] = 'peer' AND labels['cpu'] = '0' AND labels['mode'] = 'idle' AND tenant = 'default'
                    AND to_unixtime(time) * 1000 BETWEEN %s AND %s ORDER BY 1""".formatted(time - 25_000, time).replaceAll("labels\\[('\\w+')]", "element_at(labels, $1)");
        assertThat(stack.tarn("sql", sql, "--format", "csv")
                        .text()
                        .lines()
                        .skip(1)
                        .map(row -> row.split(",", -1)[0] + "," + Double.parseDouble(row.split(",", -1)[1])))
                .hasSizeGreaterThan(20)
                .containsExactlyElementsOf(samples);
        assertThat(tarn.get("/api/v1/metadata", "metric", "go_goroutines")
                        .data()
                        .at("/go_goroutines/0/type")
                        .asText())
                .isEqualTo("gauge");

        String gateway = Ports.url(tarn.gatewayPort()).toString();
        assertThat(Command.run("promtool", "query", "instant", gateway, "up{job='peer'}")
                        .text())
                .contains("job=\"peer\"} => 1 @");
        assertThat(Command.run("promtool", "query", "range", gateway, "count(up{job='peer'})")
                        .text())
                .contains("1 @[");
        assertThat(Command.run("promtool", "query", "series", "--match=up{job='peer'}", gateway)
                        .text())
                .contains("job=\"peer\"");
        assertThat(Command.run("promtool", "query", "labels", gateway, "job").text())
                .contains("peer");

        // When the exporter goes, Prometheus sends stale markers.
        peers.get(0).destroyForcibly();
        Stack.eventually(() -> tarn.query("node_cpu_seconds_total{job='peer'}", System.currentTimeMillis(), "auto")
                .points()
                .isEmpty());
    }
}
