package io.tarn.importer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.tarn.importer.read.InputFormat;
import io.tarn.importer.send.Uploader;
import io.tarn.sender.Destination;
import io.tarn.wire.Batch;
import io.tarn.wire.BatchKey;
import io.tarn.wire.InvalidBatchException;
import io.tarn.wire.Labels;
import io.tarn.wire.Limits;
import io.tarn.wire.frame.Frames;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Against a listener that keeps what it is sent, and fails when it is told to. */
class UploadTest {
    private static final String SAMPLE = "a 1 1700000000000\n";
    private static final String LOG = "{\"ts\":1700000000,\"level\":\"info\",\"msg\":\"é\",\"user\":7}";

    private final Queue<Integer> failures = new ConcurrentLinkedQueue<>();
    private final List<byte[]> bodies = new CopyOnWriteArrayList<>();
    private final List<String> callers = new CopyOnWriteArrayList<>();
    private final Trial trial = new Trial();
    private HttpServer server;
    private Destination destination;

    @BeforeEach
    void start(@TempDir Path folder) throws IOException {
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", this::answer);
        server.start();
        destination = new Destination(
                URI.create("http://127.0.0.1:" + server.getAddress().getPort()),
                Optional.of("team"),
                Optional.of(Files.writeString(folder.resolve("token"), "\uFEFFsecret\r\n")),
                Optional.empty());
        trial.uploads = new Uploader(destination, Duration.ofMinutes(1), trial::note);
    }

    @AfterEach
    void stop() {
        server.stop(0);
    }

    private void answer(HttpExchange exchange) throws IOException {
        try (exchange) {
            bodies.add(exchange.getRequestBody().readAllBytes());
            callers.add(exchange.getRequestHeaders().getFirst("X-Scope-OrgID") + " "
                    + exchange.getRequestHeaders().getFirst("Authorization"));
            Integer failure = failures.poll();
            if (failure == null && exchange.getRequestURI().getPath().equals("/loki/api/v1/push")) {
                exchange.sendResponseHeaders(204, -1);
                return;
            }
            exchange.sendResponseHeaders(failure == null ? 200 : failure, 0);
            String body = failure == null
                    ? "{\"status\":\"ok\",\"duplicate\":false}"
                    : "{\"status\":\"error\",\"error\":\"no\"}";
            exchange.getResponseBody().write(body.getBytes(UTF_8));
        }
    }

    private List<Batch> batchesOf(int lines, IntFunction<String> line) throws IOException, InvalidBatchException {
        bodies.clear();
        trial.run(IntStream.range(0, lines).mapToObj(line).collect(Collectors.joining("\n")));
        List<Batch> batches = new ArrayList<>();
        for (byte[] frame : bodies) {
            batches.add(Frames.decode(frame, Limits.DEFAULT));
        }
        assertThat(batches.stream()
                        .flatMap(batch -> batch.series().stream())
                        .mapToInt(series -> series.samples().size())
                        .sum())
                .isEqualTo(lines);
        return batches;
    }

    @ParameterizedTest
    @ValueSource(strings = {SAMPLE, LOG})
    void anOutageIsWaitedOut(String file) throws IOException {
        failures.add(503);
        trial.run(file);
        assertThat(bodies).hasSize(2);
        assertThat(bodies.get(1)).isEqualTo(bodies.get(0));
        assertThat(callers).containsOnly("team Bearer secret");
        assertThat(trial.notes).singleElement().asString().contains("503: no; trying again");
    }

    @ParameterizedTest
    @ValueSource(strings = {SAMPLE, LOG})
    void aRefusalOrALongOutageEndsTheImport(String file) {
        failures.addAll(List.of(413, 401, 503));
        assertThat(trial.refusal(file)).contains("413: no; the import can be run again");
        assertThat(trial.refusal(file)).contains("401: no; check --token-file");
        trial.uploads = new Uploader(destination, Duration.ZERO, trial::note);
        assertThat(trial.refusal(file)).contains("503: no; the import can be run again");
        assertThat(bodies).hasSize(3);
    }

    @Test
    void logsGoAsALokiPush() throws IOException {
        trial.run(LOG);
        try (InputStream body = new GZIPInputStream(new ByteArrayInputStream(bodies.get(0)))) {
            assertThat(new String(body.readAllBytes(), UTF_8)).isEqualTo("""
                    {"streams":[{"stream":{"level":"info","severity":"info"},\
                    "values":[["1700000000000000000","é",{"user":"7"}]]}]}""");
        }
    }

    @Test
    void aKeyIsTheSameExactlyWhenTheContentIs() throws Exception {
        BatchKey key = batchesOf(1, i -> SAMPLE).get(0).key();
        assertThat(batchesOf(1, i -> "\uFEFFa{}  1.0 1700000000000\r").get(0).key())
                .isEqualTo(key);
        assertThat(batchesOf(1, i -> "a 2 1700000000000").get(0).key()).isNotEqualTo(key);
        assertThat(batchesOf(2, i -> SAMPLE).get(0).key()).isNotEqualTo(key);
    }

    @Test
    void batchesStayWithinTheLimits() throws Exception {
        assertThat(batchesOf(100_001, i -> "a 1 " + (1_700_000_000_000L + i))).hasSize(3);
        assertThat(batchesOf(50_001, i -> "a" + i + " 1 1700000000000")).hasSizeGreaterThan(1);
        // A row for each day, with its labels, outweighs the frame by far.
        String labels = IntStream.range(0, 2)
                .mapToObj(i -> "l" + i + "=\"" + "v".repeat(4000) + "\"")
                .collect(Collectors.joining(","));
        trial.format = InputFormat.PROMETHEUS;
        trial.labels = Labels.of("x", "v".repeat(4000), "y", "v".repeat(4000));
        assertThat(batchesOf(40_000, i -> "a 1 " + -86_400_000L * i)).hasSizeGreaterThan(1);
        assertThat(batchesOf(600, i -> "a" + i + "{" + labels + "} 1 0")).hasSizeGreaterThan(1);
    }
}
