package io.tarn.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The agent's own jar, beside the node exporter and Prometheus, and through kills, rotations and an outage. */
class AgentIT {
    private static final String COVERED =
            "node_(boot_time|context|cpu_(guest_)?seconds|disk_.*_total|disk_io_now|filefd|forks|intr|load|memory|pressure|procs|time_seconds|uname|vmstat"
                    + "|filesystem_(size|free|avail|readonly|device)|network_(receive|transmit)_.*_total|network_(up|mtu)).*";

    private final List<Process> processes = new ArrayList<>();

    @TempDir
    Path folder;

    @AfterEach
    void stop() {
        processes.forEach(AgentIT::kill);
    }

    private static void kill(Process process) {
        process.destroyForcibly().onExit().join();
    }

    private Process launch(ProcessBuilder builder) throws IOException {
        Process process = builder.redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.appendTo(
                        folder.resolve("output").toFile()))
                .start();
        processes.add(process);
        return process;
    }

    private ProcessBuilder agent(Stack stack, String tenant, String settings, String... more) throws IOException {
        Path file = Files.writeString(
                folder.resolve(tenant + ".toml"), "agent.id = 'web-1'\nserver.max_backoff = '1s'\n" + settings);
        return Command.tarn(Stream.concat(
                        Stream.of(
                                "agent",
                                "--config",
                                file,
                                "--port",
                                stack.port,
                                "--tenant",
                                tenant,
                                "--data",
                                folder.resolve(tenant)),
                        Stream.of(more))
                .toArray());
    }

    /** By the series' labels, without those that tell who collected it. Prometheus 2 does not yet spell a quantile of 1 as 1.0. */
    private static Map<String, Double> now(Tenant tenant, String query) throws Exception {
        Map<String, Double> values = new TreeMap<>();
        tenant.query(query, System.currentTimeMillis(), "auto")
                .points()
                .forEach((key, value) -> values.put(
                        key.replaceAll("@\\d+$|, (host|job|instance)=\"[^\"]*\"", "")
                                .replaceAll("quantile=\"([01])\"", "quantile=\"$1.0\""),
                        value));
        return values;
    }

    @Test
    void itsJarIsSmallAndHasNothingOfTheLake() throws IOException {
        Path jar = Peers.HOME.resolve("agent/target/tarn-agent.jar");
        assertThat(Files.size(jar)).isLessThan(10_000_000);
        try (ZipFile zip = new ZipFile(jar.toFile())) {
            assertThat(zip.stream().map(ZipEntry::getName))
                    .noneMatch(name -> name.matches(".*(flink|kafka|parquet|trino|iceberg).*"));
        }
    }

    @Test
    void itNeedsNoConfiguration() throws Exception {
        Stack stack = Stack.shared();
        ProcessBuilder once = Command.tarn("agent", "--once", "--port", stack.port, "--tenant", "bare");
        once.environment().put("XDG_STATE_HOME", folder.toString());
        assertThat(Command.run(once).text()).startsWith("Sent ");
        assertThat(now(stack.tenant("bare"), "count(tarn_agent_heartbeat_timestamp_seconds)"))
                .containsEntry("{}", 1.0);
    }

    @Test
    void itsValuesAreTheExportersAndItsScrapeIsPrometheuss() throws Exception {
        Stream.of("prometheus", "prometheus-node-exporter").forEach(Peers::program);
        Stack stack = Stack.shared();
        int port = Peers.freePorts();
        Path texts = Files.createDirectory(folder.resolve("texts"));
        Files.writeString(texts.resolve("app.prom"), """
            # HELP app_wait_seconds Waits, with a \\\\ in the help.
            # TYPE app_wait_seconds histogram
            app_wait_seconds_bucket{le="0.25"} 3
            app_wait_seconds_bucket{le="+Inf"} 4
            app_wait_seconds_sum 1.75
            app_wait_seconds_count 4
            app_odd{job="own",path="a\\"b\\\\c\\né"} -1.5e-300
            """);
        Process exporter = launch(new ProcessBuilder(
                "prometheus-node-exporter",
                "--web.listen-address=127.0.0.1:" + (port + 1),
                "--collector.textfile.directory=" + texts));
        Path settings = Files.writeString(
                folder.resolve("prometheus.yml"),
                "scrape_configs: [{job_name: peer, scrape_interval: 2s, static_configs: [{targets: ['127.0.0.1:%s']}]}]"
                        .formatted(port + 1));
        launch(Command.prometheus(port, settings, folder.resolve("tsdb")));
        Tenant prometheus = new Tenant("default", 0, port);
        Stack.eventually(() -> prometheus.get("/-/ready").status() == 200
                && !now(prometheus, "count_over_time(up[1m]) > 1 and up == 1").isEmpty());

        Map<String, Double> before = now(prometheus, "{job='peer'}");
        String scrape = "[[scrape]]\njob = 'peer'\nurl = 'http://127.0.0.1:" + (port + 1) + "/metrics'\n";
        Command.run(agent(stack, "compared", scrape, "--once")).text();
        double ended = System.currentTimeMillis() / 1000.0;
        Stack.eventually(() -> now(prometheus, "max(timestamp(up))").get("{}") > ended);
        Map<String, Double> after = now(prometheus, "{job='peer'}");
        Tenant tarn = stack.tenant("compared");

        Map<String, Double> scraped = now(tarn, "{job='peer'}");
        assertThat(scraped.keySet())
                .hasSizeGreaterThan(300)
                .containsExactlyInAnyOrderElementsOf(after.keySet().stream()
                        .filter(key -> !key.contains("scrape_series_added"))
                        .toList());
        assertBetween(scraped, before, after, "(app_|node_(?!scrape|timex)|up|scrape_samples).*");
        assertThat(tarn.get("/api/v1/metadata", "metric", "app_wait_seconds").data())
                .isEqualTo(prometheus
                        .get("/api/v1/metadata", "metric", "app_wait_seconds")
                        .data());

        Map<String, Double> own = now(tarn, "{job='node'}");
        assertThat(own.keySet())
                .containsAll(now(prometheus, "{device!='lo', __name__=~'" + COVERED + "'}")
                        .keySet());
        assertThat(own.keySet().stream().filter(key -> !key.contains("node_filesystem")))
                .isSubsetOf(after.keySet());
        assertBetween(own, before, after, "node_(?!scrape).*");

        Process running = launch(agent(stack, "compared", "agent.interval = '1s'\n" + scrape));
        Stack.eventually(() -> !now(tarn, "count_over_time(app_odd[5m]) > 1").isEmpty());
        assertThat(Command.run(agent(stack, "compared", "", "--once")).errors()).contains("another agent is using");
        kill(exporter);
        Stack.eventually(() ->
                now(tarn, "{job='peer', __name__=~'up|app_.*|node_.*'}").equals(Map.of("{__name__=\"up\"}", 0.0)));
        assertThat(running.isAlive()).isTrue();
    }

    /** The exporter was read before and after. What only rises must lie between; what moves both ways may stray by its usual noise. */
    private static void assertBetween(
            Map<String, Double> values, Map<String, Double> before, Map<String, Double> after, String names) {
        int compared = 0;
        for (Map.Entry<String, Double> entry : values.entrySet()) {
            String key = entry.getKey();
            String name = key.split("\"", -1)[1];
            if (name.matches(names) && before.containsKey(key) && after.containsKey(key)) {
                double low = Math.min(before.get(key), after.get(key));
                double high = Math.max(before.get(key), after.get(key));
                double slack = noiseOf(name) + Math.abs(high) * 1e-12;
                assertThat(entry.getValue()).as(key).isBetween(low - slack, high + slack);
                compared++;
            }
        }
        assertThat(compared).isGreaterThan(150);
    }

    private static double noiseOf(String name) {
        if (name.matches(
                "node_(memory_(?!MemTotal|SwapTotal).*_bytes|filesystem_(free|avail)_bytes|sockstat_.*_bytes)")) {
            // The agent's own JVM is there only in between.
            return 256 << 20;
        }
        if (name.matches(
                "node_(filefd_allocated|filesystem_files_free|sockstat_.*|netstat_Tcp_CurrEstab|procs_.*|disk_io_now|nf_conntrack_entries|udp_queues|entropy_available_bits)")) {
            return 1000;
        }
        if (name.matches("node_(hwmon|thermal|cpu_scaling|cooling|power).*")) {
            return Double.POSITIVE_INFINITY;
        }
        return name.startsWith("node_load") ? 2 : name.equals("node_cpu_seconds_total") ? 0.05 : 0;
    }

    @Test
    void everyLineIsStoredOnceThroughKillsRotationsAndAnOutage() throws Exception {
        Stack stack = Stack.shared();
        Tenant tarn = stack.tenant("followed");
        Path log = folder.resolve("app.log");
        ProcessBuilder agent = agent(
                stack,
                "followed",
                "host.enabled = false\n[[log]]\npath = 'app.log'\n[[check]]\nname = 'alive'\nmetric = 'tarn_agent_start_time_seconds'\nabove = 0\n");
        LogWriter writer = new LogWriter(log);
        writer.write(100);
        Process running = launch(agent);
        Stack.eventually(() -> stored(tarn) == writer.count);

        // Rotations while it runs, and then while it is dead.
        for (int round = 0; round < 2; round++) {
            for (int way = 0; way < 4; way++) {
                writer.write(500);
                writer.rotate(way % 2 == 0, way >= 2);
            }
            kill(running);
        }
        writer.write(60_000);

        // Each of these is killed as soon as it has begun to move lines.
        for (int i = 0; i < 3; i++) {
            running = launch(agent);
            awaitLedgerChange();
            kill(running);
        }

        // A frozen server has the request in its socket, so the first batch arrives and is never acknowledged.
        stack.whilePaused("ingest", () -> {
            Process blocked = launch(agent);
            awaitLedgerChange();
            writer.write(500);
            writer.rotate(false, false);
            awaitLedgerChange();
            kill(blocked);
        });
        launch(agent);
        Stack.eventually(() -> stored(tarn) >= writer.count);

        stack.kill("ingest");
        stack.whilePaused("ingest", () -> {
            writer.write(500);
            writer.rotate(true, false);
            writer.write(500);
            Stack.eventually(() -> Files.readString(folder.resolve("output")).contains("batches stay in the queue"));
        });
        Stack.eventually(() -> stored(tarn) >= writer.count);
        stack.flush();
        assertThat(
                        stack.sql(
                                "SELECT count(*), count(DISTINCT message), count_if(severity = 'error'), min(host) FROM logs_raw WHERE tenant = 'followed'"))
                .containsExactly(writer.count + "," + writer.count + "," + writer.count / 10 + ",web-1");
        assertThat(stack.sql("SELECT name, state FROM alerts WHERE tenant = 'followed'"))
                .containsExactly("alive,firing");
    }

    private void awaitLedgerChange() throws IOException {
        Path ledger = folder.resolve("followed/ledger");
        FileTime before = Files.getLastModifiedTime(ledger);
        await().atMost(Duration.ofMinutes(1))
                .pollInterval(Duration.ofMillis(5))
                .until(() -> !Files.getLastModifiedTime(ledger).equals(before));
    }

    private static long stored(Tenant tenant) throws Exception {
        return tenant.get("/loki/api/v1/index/stats", "query", "{host='web-1'}")
                .json()
                .path("entries")
                .asLong();
    }

    /** Writes numbered lines, and rotates them as logrotate does. */
    private static final class LogWriter {
        private final Path log;
        private int generation;
        long count;

        LogWriter(Path log) {
            this.log = log;
        }

        void write(int lines) throws IOException {
            try (Writer out = Files.newBufferedWriter(log, StandardOpenOption.CREATE, StandardOpenOption.APPEND)) {
                for (int i = 0; i < lines; i++) {
                    out.write("level=" + (++count % 10 == 0 ? "error" : "info") + " msg=\"line " + count + "\"\n");
                }
            }
        }

        void rotate(boolean renames, boolean compresses) throws Exception {
            Path rotated = log.resolveSibling("app.log." + ++generation);
            if (renames) {
                Files.move(log, rotated);
            } else {
                Files.copy(log, rotated);
            }
            Files.writeString(log, "");
            if (compresses) {
                Command.run("gzip", rotated.toString()).text();
            }
        }
    }
}
