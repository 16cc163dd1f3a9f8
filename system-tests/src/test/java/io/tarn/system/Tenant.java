package io.tarn.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.tarn.cli.stack.Ports;
import io.tarn.gateway.Gateway;
import io.tarn.gateway.syntax.QueryTimes;
import io.tarn.wire.Batch;
import io.tarn.wire.BatchKey;
import io.tarn.wire.Labels;
import io.tarn.wire.Series;
import io.tarn.wire.frame.Frames;
import java.io.IOException;
import java.io.InputStream;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;

/** One tenant's client of ingest and of a gateway. */
record Tenant(String name, int ingestPort, int gatewayPort) {
    private static final HttpClient CLIENT =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    Tenant via(Gateway gateway) {
        return new Tenant(name, ingestPort, gateway.port());
    }

    static Batch batch(long sequence, Series... series) {
        return new Batch(
                new BatchKey("agent", "boot", sequence, sequence), Labels.EMPTY, List.of(series), List.of(), List.of());
    }

    /** Headers are names and values in turn, and replace the usual ones. */
    Answer send(BatchKey key, byte[] frame, String... headers) throws IOException, InterruptedException {
        return upload(
                "/ingest/v1/batch",
                frame,
                Map.of(
                        "Content-Type",
                        "application/x-capnp",
                        "X-Lightmetrics-Agent",
                        key.agentId(),
                        "X-Lightmetrics-Seq-Start",
                        "" + key.seqStart(),
                        "X-Lightmetrics-Seq-End",
                        "" + key.seqEnd()),
                headers);
    }

    Answer send(Batch batch, String... headers) throws IOException, InterruptedException {
        return send(batch.key(), Frames.encode(batch), headers);
    }

    /** Sends a batch that must be accepted, and tells whether it was a duplicate. */
    boolean store(Batch batch) throws IOException, InterruptedException {
        Answer answer = send(batch);
        assertThat(answer.status()).as(answer.body()).isEqualTo(200);
        return answer.json().path("duplicate").asBoolean();
    }

    Answer write(byte[] body, String... headers) throws IOException, InterruptedException {
        return upload(
                "/api/v1/write",
                body,
                Map.of("Content-Type", "application/x-protobuf", "Content-Encoding", "snappy"),
                headers);
    }

    Answer push(byte[] body, String... headers) throws IOException, InterruptedException {
        return upload("/loki/api/v1/push", body, Map.of("Content-Type", "application/json"), headers);
    }

    /** Pushes one stream, which must be accepted. Each value is a time in quotes, a line, and perhaps metadata. */
    void push(Map<String, String> labels, List<? extends List<?>> values) throws IOException, InterruptedException {
        Answer answer = push(new ObjectMapper()
                .writeValueAsBytes(Map.of("streams", List.of(Map.of("stream", labels, "values", values)))));
        assertThat(answer.status()).as(answer.body()).isEqualTo(204);
    }

    private Answer upload(String path, byte[] body, Map<String, String> usual, String... headers)
            throws IOException, InterruptedException {
        HttpRequest.Builder request = HttpRequest.newBuilder(
                        Ports.url(ingestPort).resolve(path))
                .POST(HttpRequest.BodyPublishers.ofByteArray(body));
        usual.forEach(request::header);
        for (int i = 0; i < headers.length; i += 2) {
            request.setHeader(headers[i], headers[i + 1]);
        }
        return call(request);
    }

    /** Parameters are names and values in turn. */
    Answer get(String path, Object... parameters) throws IOException, InterruptedException {
        return call(HttpRequest.newBuilder(Ports.url(gatewayPort).resolve(path + "?" + form(parameters))));
    }

    /** As Grafana sends it: a form, with gzip accepted. */
    Answer post(String path, Object... parameters) throws IOException, InterruptedException {
        return call(HttpRequest.newBuilder(Ports.url(gatewayPort).resolve(path))
                .headers("Content-Type", "application/x-www-form-urlencoded", "Accept-Encoding", "gzip")
                .POST(HttpRequest.BodyPublishers.ofString(form(parameters))));
    }

    Answer query(String query, long millis, String source) throws IOException, InterruptedException {
        return post("/api/v1/query", "query", query, "time", Instant.ofEpochMilli(millis), "source", source);
    }

    /** An instant or a range query, with more parameters. */
    Answer query(String query, QueryTimes times, Object... more) throws IOException, InterruptedException {
        return post(times.isRange() ? "/api/v1/query_range" : "/api/v1/query", parameters(query, times, more));
    }

    String plan(String query, QueryTimes times, Object... more) throws IOException, InterruptedException {
        return post("/api/v1/explain", parameters(query, times, more))
                .data()
                .path("plan")
                .asText();
    }

    private static Object[] parameters(String query, QueryTimes times, Object... more) {
        List<Object> all = new ArrayList<>(
                List.of("query", query, times.isRange() ? "start" : "time", Instant.ofEpochMilli(times.start())));
        if (times.isRange()) {
            Collections.addAll(all, "end", Instant.ofEpochMilli(times.end()), "step", times.step() + "ms");
        }
        Collections.addAll(all, more);
        return all.toArray();
    }

    static String form(Object... parameters) {
        return IntStream.range(0, parameters.length / 2)
                .mapToObj(i -> URLEncoder.encode("" + parameters[2 * i], UTF_8) + "="
                        + URLEncoder.encode("" + parameters[2 * i + 1], UTF_8))
                .collect(joining("&"));
    }

    private Answer call(HttpRequest.Builder request) throws IOException, InterruptedException {
        HttpResponse<InputStream> response = CLIENT.send(
                request.header("X-Scope-OrgID", name)
                        .timeout(Duration.ofMinutes(5))
                        .build(),
                HttpResponse.BodyHandlers.ofInputStream());
        try (InputStream body =
                response.headers().firstValue("Content-Encoding").isPresent()
                        ? new GZIPInputStream(response.body())
                        : response.body()) {
            return new Answer(response.statusCode(), new String(body.readAllBytes(), UTF_8), response.headers());
        }
    }
}
