package io.tarn.gateway.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.tarn.config.ListenAddress;
import io.tarn.config.ListenerSettings;
import io.tarn.config.QuerySettings;
import io.tarn.config.TarnConfig;
import io.tarn.gateway.datasets.Dashboards;
import io.tarn.gateway.eval.Backend;
import io.tarn.gateway.eval.Directory;
import io.tarn.gateway.eval.MemoryStorage;
import io.tarn.gateway.eval.QueryContext;
import io.tarn.gateway.eval.RawSeries;
import io.tarn.gateway.eval.ScanResult;
import io.tarn.gateway.eval.logs.EventReader;
import io.tarn.gateway.eval.logs.Live;
import io.tarn.gateway.eval.status.Monitor;
import io.tarn.gateway.eval.usage.UsageReport;
import io.tarn.gateway.eval.usage.UsageSearch;
import io.tarn.gateway.plan.Scan;
import io.tarn.gateway.plan.Selection;
import io.tarn.gateway.rules.MemoryRuleStore;
import io.tarn.gateway.rules.RuleEngine;
import io.tarn.http.Listener;
import io.tarn.iceberg.maintenance.TaskReport;
import io.tarn.iceberg.rows.FlatSeries;
import io.tarn.wire.Labels;
import io.tarn.wire.Sample;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The API's limits, over a backend in memory whose metric {@code stuck} never answers. */
class LimitsTest {
    private static final QuerySettings SETTINGS = new QuerySettings(
            100, 10, 100, 3, 150, Duration.ofMinutes(1), 1, 0, Duration.ofMinutes(5), Duration.ofMinutes(1), 0, 10, 1);

    private final BlockingQueue<QueryContext> stuck = new LinkedBlockingQueue<>();
    private final MemoryStorage memory = new MemoryStorage();
    private final HttpClient client = HttpClient.newHttpClient();
    private Listener listener;

    @BeforeEach
    void start() throws IOException {
        IntStream.range(0, 4)
                .forEach(i -> memory.add(new FlatSeries(
                        Labels.of("__name__", "m", "i", "" + i), false, 0, List.of(Sample.of(0, i)), List.of())));
        listener = new Listener(
                new ListenerSettings(
                        "gateway",
                        new ListenAddress("127.0.0.1", 0),
                        Optional.empty(),
                        Optional.empty(),
                        List.of(),
                        ListenerSettings.Draining.USUAL),
                8,
                Routes.of(
                        new MemoryBackend(),
                        new RuleEngine(TarnConfig.load(List.of()), new MemoryRuleStore()),
                        new Dashboards(TarnConfig.load(List.of())),
                        SETTINGS));
    }

    @AfterEach
    void stop() {
        listener.close();
    }

    private String get(String target) throws Exception {
        URI uri = new URI("http://127.0.0.1:" + listener.port() + "/api/v1/"
                + target.replace("{", "%7B")
                        .replace("}", "%7D")
                        .replace("[", "%5B")
                        .replace("]", "%5D"));
        HttpResponse<String> response =
                client.send(HttpRequest.newBuilder(uri).build(), HttpResponse.BodyHandlers.ofString());
        return response.statusCode() + " " + response.body();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            query?query=1%2B1&time=4.5                              | 200 | "resultType":"scalar","result":[4.5,"2"]
            query?query=m{i='1'}&time=1970-01-01T01:00:01+01:00     | 200 | "value":[1,"1"]
            query?query=m{i!='1'}&time=0&limit=2                    | 200 | "warnings":["results truncated due to limit"]
            query?query=m{i='1'}&time=301&lookback_delta=6m         | 200 | "value":[301,"1"]
            query_range?query=1&start=0&end=99&step=1               | 200 | [99,"1"]
            query_range?query=1&start=0&end=100&step=1              | 400 | query.max_steps
            query_range?query=1&start=1&end=0&step=1                | 400 | must not be before start
            query_range?query=1&start=0&end=1&step=0                | 400 | not a positive duration
            query_range?query=m[1m]&start=0&end=1&step=1            | 400 | not a range vector
            query?query=1&time=noon                                 | 400 | neither Unix seconds nor RFC 3339
            query?query=1&source=cache                              | 400 | auto, lake or raw
            query?query=1&limit=-1                                  | 400 | not a whole number
            query                                                   | 400 | "errorType":"bad_data"
            series                                                  | 400 | match[]
            query?query=(((((((((((1)))))))))))                     | 400 | query.max_depth
            query?query=m&time=0                                    | 422 | query.max_series
            query?query=count(m)&time=0                             | 200 | "4"
            query_range?query=m{i!='1'}&start=0&end=99&step=1       | 422 | query.max_samples
            query?query=m[1y:1ms]                                   | 422 | a subquery would have
            query?query=stuck&timeout=0.05                          | 503 | "errorType":"timeout"
            """)
    void answersOrRefusesClearly(String target, int status, String text) throws Exception {
        assertThat(get(target)).startsWith(status + " ").contains(text);
    }

    @Test
    void aPatternThatWouldOverflowTheStackIsRefused() throws Exception {
        assertThat(get("query?time=0&query=m{i=~'((a%3F){999}){40}'}"))
                .startsWith("400")
                .contains("more than 3000 choices");
    }

    @Test
    void theSelectorsOfALookUpShareOneAllowanceForPatterns() throws Exception {
        String selector = "match[]={i=~'(a{1000}){150}'}&";

        assertThat(get("series?" + selector.repeat(3))).startsWith("400").contains("too large together");
    }

    @Test
    void aLongQueryIsRefused() throws Exception {
        assertThat(get("query?query=" + "m".repeat(101))).startsWith("400").contains("query.max_length");
    }

    @Test
    void aBusyGatewayRefusesAndAClientThatLeavesFreesItsPlace() throws Exception {
        QueryContext running;
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), listener.port())) {
            socket.getOutputStream()
                    .write("GET /api/v1/query?query=stuck HTTP/1.1\r\nHost: localhost\r\n\r\n".getBytes(UTF_8));
            running = stuck.poll(30, TimeUnit.SECONDS);
            assertThat(get("query?query=1")).startsWith("503").contains("query.max_concurrent");
        }
        await().until(() -> get("query?query=1").startsWith("200"));
        assertThatThrownBy(running::check).hasMessage("query was canceled");
    }

    @Test
    void escapedLabelNamesAreDecoded() {
        assertThat(Stream.of("U__a_2e_b__c_1f600_", "a_2e_b", "U___d800_").map(LookupEndpoints::unescape))
                .containsExactly("a.b_c😀", "a_2e_b", "_d800_");
    }

    private final class MemoryBackend implements Backend {
        @Override
        public EventReader events(Source source, QueryContext context) {
            throw new UnsupportedOperationException();
        }

        @Override
        public Explanation explainLogs(Source source, Consumer<EventReader> read, QueryContext context) {
            throw new UnsupportedOperationException();
        }

        @Override
        public Monitor monitor() {
            throw new UnsupportedOperationException();
        }

        @Override
        public UsageReport usage(Source source, UsageSearch search, QueryContext context) {
            throw new UnsupportedOperationException();
        }

        @Override
        public Live live() {
            throw new UnsupportedOperationException();
        }

        @Override
        public ExplainableStorage storage(Source source, QueryContext context) {
            return new ExplainableStorage() {
                @Override
                public ScanResult scan(Scan scan) {
                    if (scan.matchers().get(0).value().equals("stuck")) {
                        stuck.add(context);
                        context.await(new CompletableFuture<>());
                    }
                    return memory.storage(context).scan(scan);
                }

                @Override
                public void select(Selection selection, Consumer<RawSeries> each) {
                    memory.storage(context).select(selection, each);
                }

                @Override
                public Explanation explainScan(Scan scan) {
                    throw new UnsupportedOperationException();
                }

                @Override
                public Explanation explainSelect(Selection selection) {
                    throw new UnsupportedOperationException();
                }
            };
        }

        @Override
        public Directory directory(Source source, QueryContext context) {
            throw new UnsupportedOperationException();
        }

        @Override
        public List<TaskReport> maintain(boolean dryRun, QueryContext context) {
            throw new UnsupportedOperationException();
        }

        @Override
        public void flush(QueryContext context) {
            throw new UnsupportedOperationException();
        }

        @Override
        public Optional<String> whyNotReady() {
            return Optional.empty();
        }
    }
}
