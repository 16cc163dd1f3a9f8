package io.tarn.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import io.tarn.gateway.eval.Points;
import io.tarn.gateway.syntax.QueryTimes;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** {@code tarn import}, from files to query results. */
class ImportIT {
    private static final int SCRAPES = 14;
    private static final List<String> QUERIES = List.of(
            "{__name__=~'.+'}",
            "count_over_time(flicker[5s])",
            "count_over_time(idle_seconds[5s])",
            "sum_over_time(jobs_total[4s])",
            "histogram_quantile(0.9, irate(wait_seconds_bucket[5s]))");

    private Stack stack;

    @BeforeEach
    void start() throws Exception {
        stack = Stack.shared();
    }

    /** One series misses a scrape, and then two, and then ends. One is always NaN, and one is NaN until it ends. */
    private static String exposition(int scrape) {
        return """
                jobs_total{path="C:\\\\Zürich\t\\"x\\"\\n"} %d
                # TYPE wait_seconds histogram
                wait_seconds_bucket{le="1"} %d
                wait_seconds_bucket{le="2.5"} %d
                wait_seconds_bucket{le="+Inf"} %3$d
                idle_seconds{quantile="0.5"} NaN
                extreme{sign="-"} -Inf
                extreme{sign="+"} 1.2345678901234567e-300
                """.formatted(scrape * scrape, scrape, 3 * scrape)
                + (scrape == 3 || scrape == 6 || scrape == 7 || scrape > 9 ? "" : "flicker " + scrape / 3.0 + "\n")
                + (scrape > 5 ? "" : "idle_seconds{quantile=\"0.9\"} NaN\n");
    }

    private String importInto(String tenant, Object... arguments) throws Exception {
        Stream<String> command = Stream.concat(
                Stream.of("import", "--tenant", tenant), Stream.of(arguments).map(String::valueOf));
        return stack.tarn(command.toArray(String[]::new)).text();
    }

    private Path write(String name, byte[] content) throws IOException {
        Path file = stack.folder.resolve(name);
        try (OutputStream out = name.endsWith(".gz")
                ? new GZIPOutputStream(Files.newOutputStream(file))
                : Files.newOutputStream(file)) {
            out.write(content);
        }
        return file;
    }

    @Test
    void aDumpAnswersAsThePrometheusThatItCameFrom() throws Exception {
        Stream.of("prometheus", "promtool").forEach(Peers::program);
        Path tsdb = stack.folder.resolve("dumped-tsdb");
        Map<String, Map<String, Double>> expected = new LinkedHashMap<>();
        QueryTimes times = scrapeAndQuery(tsdb, expected);
        assertThat(expected.values()).allMatch(points -> !points.isEmpty());
        Path dump = write(
                "dump.gz",
                Command.run("promtool", "tsdb", "dump", tsdb.toString()).bytes());

        assertThat(importInto("dumped", dump)).contains("a promtool dump", "Imported ");
        assertSameAnswers(expected, times, "auto");
        stack.flush();
        String count = "SELECT count(*), count(*) - count(value) FROM samples WHERE tenant = 'dumped'";
        List<String> rowsAndMarkers = stack.sql(count);
        assertThat(rowsAndMarkers.get(0)).endsWith(",4");

        importInto("dumped", dump);
        stack.flush();
        assertThat(stack.sql(count)).isEqualTo(rowsAndMarkers);
        assertSameAnswers(expected, times, "lake");
    }

    private void assertSameAnswers(Map<String, Map<String, Double>> expected, QueryTimes times, String source)
            throws Exception {
        for (String query : QUERIES) {
            Points.assertSame(
                    stack.tenant("dumped").query(query, times, "source", source).points(), expected.get(query), query);
        }
    }

    private QueryTimes scrapeAndQuery(Path tsdb, Map<String, Map<String, Double>> answers) throws Exception {
        int port = Peers.freePorts();
        AtomicInteger scrapes = new AtomicInteger();
        HttpServer exporter = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), port + 1), 0);
        exporter.createContext("/metrics", exchange -> {
            try (exchange) {
                exchange.sendResponseHeaders(200, 0);
                exchange.getResponseBody()
                        .write(exposition(scrapes.incrementAndGet()).getBytes(UTF_8));
            }
        });
        Path settings = Files.writeString(stack.folder.resolve("dumped.yml"), """
                scrape_configs:
                  - job_name: dumped
                    scrape_interval: 1s
                    static_configs: [{targets: ['127.0.0.1:%s']}]
                """.formatted(port + 1));
        Process process = Command.prometheus(port, settings, tsdb)
                .redirectErrorStream(true)
                .redirectOutput(stack.folder.resolve("dumped.log").toFile())
                .start();
        exporter.start();
        try {
            Stack.eventually(() -> scrapes.get() >= SCRAPES);
            Tenant prometheus = new Tenant("default", 0, port);
            long last = Math.round(1000
                    * prometheus
                            .query("timestamp(up)", System.currentTimeMillis(), "")
                            .value());
            // Halfway between scrapes, since Prometheus 2 counts a sample on a window's left edge.
            QueryTimes times = new QueryTimes(last - 500 - 1000 * SCRAPES, last - 500, 1000);
            for (String query : QUERIES) {
                answers.put(query, prometheus.query(query, times).points());
            }
            return times;
        } finally {
            process.destroy();
            process.onExit().join();
            exporter.stop(0);
        }
    }

    @Test
    void logsAreStoredOnceThoughTheFileGrowsAndIsSavedAgain() throws Exception {
        String lines = """
                {"time":"2024-01-02T03:04:05Z","level":"warn","logger":"db","msg":"zäh","rows":{"read":7}}
                {"time":"2024-01-02T03:04:05Z","msg":"again"}
                {"time":"2024-01-02T03:04:05Z","msg":"again"}
                """;
        String grown =
                "\uFEFF" + (lines + "{\"ts\":1704164645,\"level\":30,\"msg\":\"added\"}\n").replace("\n", "\r\n");
        Path first = write("app.log.gz", lines.getBytes(UTF_8));
        assertThat(importInto("logged", "--label", "host=web-1", first)).contains("Imported 3 log lines");
        stack.flush();
        Command.run(Command.tarn(
                                "import",
                                "-",
                                first,
                                "--label",
                                "host=web-1",
                                "--tenant",
                                "logged",
                                "--port",
                                stack.port)
                        .redirectInput(write("app.log", grown.getBytes(StandardCharsets.UTF_16LE))
                                .toFile()))
                .text();
        assertThat(stack.tenant("logged")
                        .get("/api/v1/logs", "order", "asc")
                        .json()
                        .findValuesAsText("message"))
                .containsExactly("zäh", "again", "again", "added");
        stack.flush();
        assertThat(stack.sql("""
                SELECT host, severity, target, message, element_at(attributes, 'rows.read') FROM logs
                WHERE tenant = 'logged' AND time = TIMESTAMP '2024-01-02 03:04:05 UTC' ORDER BY nanos"""))
                .containsExactly(
                        "web-1,warn,db,zäh,7",
                        "web-1,unknown,,again,null",
                        "web-1,unknown,,again,null",
                        "web-1,info,,added,null");
    }

    @Test
    void theOtherFormatsArriveUnlessAFileIsWrong() throws Exception {
        String table = "Rain\r\nTime;Metric;Value;city\r\n02.01.2024 04:04:05;rain;1,5;Zürich\r\n";
        Path csv = write("rain.csv", table.getBytes(StandardCharsets.ISO_8859_1));
        Path text = write("text.prom", "wind 2 1704164645000\n".getBytes(UTF_8));
        Path openMetrics = write("open.om", """
                # TYPE storms counter
                # HELP storms So far.
                storms_total 3 1704164645 # {trace_id="ab"} 1
                # EOF
                """.getBytes(UTF_8));
        Path wrong = write("wrong.csv", "time,metric,value\n01/02/2024,rain,1\n".getBytes(UTF_8));
        Command refused = stack.tarn("import", csv.toString(), wrong.toString(), "--tenant", "refused");
        assertThat(refused.status()).isEqualTo(1);
        assertThat(refused.errors()).contains(wrong + ":2: ", "--date-order");
        assertThat(importInto("refused", "--dry-run", csv)).contains("Would import 1 sample");

        assertThat(importInto("mixed", "--timezone", "Europe/Zurich", csv, text, openMetrics))
                .contains("Imported 3 samples");
        importInto(
                "mixed",
                "--timezone",
                "Europe/Zurich",
                write("rain.csv", (table + "02.01.2024 04:04:06;rain;2;Bern").getBytes(UTF_8)));
        stack.flush();
        assertThat(stack.sql("""
                SELECT tenant, metric, element_at(labels, 'city'), CAST(to_unixtime(time) AS bigint), value FROM metrics
                WHERE tenant IN ('mixed', 'refused') ORDER BY 2, 4"""))
                .containsExactly(
                        "mixed,rain,Zürich,1704164645,1.5",
                        "mixed,rain,Bern,1704164646,2.0",
                        "mixed,storms_total,null,1704164645,3.0",
                        "mixed,wind,null,1704164645,2.0");
        assertThat(stack.sql("SELECT labels['trace_id'] FROM exemplars WHERE tenant = 'mixed'"))
                .containsExactly("ab");
        assertThat(stack.sql("SELECT DISTINCT kind, help FROM metadata WHERE tenant = 'mixed'"))
                .containsExactly("counter,So far.");
    }
}
