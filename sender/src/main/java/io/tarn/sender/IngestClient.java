package io.tarn.sender;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import io.tarn.wire.BatchKey;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;

/** Uploads once, and sorts the answer. Only Tarn's own words acknowledge a batch, whatever a proxy's status says. */
public final class IngestClient {
    private static final Duration TIMEOUT = Duration.ofSeconds(60);
    private static final int MAX_ANSWER_BYTES = 16 << 10;
    private static final int MAX_RETRY_AFTER_SECONDS = 3600;
    private static final JsonFactory JSON = new JsonFactory();

    private final Destination destination;
    private final Endpoint batches;
    private final Endpoint pushes;

    /** Throws {@link io.tarn.config.ConfigException} if the port, the token file or the CA file is unusable. */
    public IngestClient(Destination destination) {
        this.destination = destination;
        this.batches = new Endpoint(
                destination.url().resolve("/ingest/v1/batch"), destination.tokenFile(), destination.caFile());
        this.pushes = batches.at("/loki/api/v1/push");
    }

    public Outcome send(BatchKey key, byte[] frame) {
        return post(
                batches,
                frame,
                200,
                Map.of(
                        "Content-Type",
                        "application/x-capnp",
                        "X-Lightmetrics-Agent",
                        key.agentId(),
                        "X-Lightmetrics-Seq-Start",
                        Long.toString(key.seqStart()),
                        "X-Lightmetrics-Seq-End",
                        Long.toString(key.seqEnd())));
    }

    /** Sends the gzipped JSON of a Loki push. */
    public Outcome push(byte[] body) {
        return post(pushes, body, 204, Map.of("Content-Type", "application/json", "Content-Encoding", "gzip"));
    }

    private Outcome post(Endpoint endpoint, byte[] bytes, int success, Map<String, String> headers) {
        try {
            HttpURLConnection connection = endpoint.open(TIMEOUT);
            connection.setRequestMethod("POST");
            headers.forEach(connection::setRequestProperty);
            destination.tenant().ifPresent(tenant -> connection.setRequestProperty("X-Scope-OrgID", tenant));
            connection.setDoOutput(true);
            try (OutputStream body = connection.getOutputStream()) {
                body.write(bytes);
            }
            return outcome(connection, success);
        } catch (IOException e) {
            return Outcome.of(
                    Outcome.Kind.UNAVAILABLE, "cannot send to " + destination.url() + ": " + Endpoint.describe(e));
        }
    }

    private Outcome outcome(HttpURLConnection connection, int success) throws IOException {
        int status = connection.getResponseCode();
        Map<String, String> answer;
        try (InputStream body = status < 400 ? connection.getInputStream() : connection.getErrorStream()) {
            answer = fields(body == null ? new byte[0] : body.readNBytes(MAX_ANSWER_BYTES));
        }
        if (status == success
                && (status == 204 || ("ok".equals(answer.get("status")) && answer.containsKey("duplicate")))) {
            return Outcome.of(
                    "true".equals(answer.get("duplicate")) ? Outcome.Kind.DUPLICATE : Outcome.Kind.STORED, "");
        }
        boolean fromTarn = "error".equals(answer.get("status")) && answer.containsKey("error");
        Outcome.Kind kind =
                switch (status) {
                    case 401, 403 -> Outcome.Kind.UNAUTHORIZED;
                    case 400, 409 -> fromTarn ? Outcome.Kind.REFUSED : Outcome.Kind.UNAVAILABLE;
                    case 413 -> Outcome.Kind.REFUSED;
                    default -> Outcome.Kind.UNAVAILABLE;
                };
        String cause = fromTarn ? ": " + answer.get("error") : ", and not as Tarn's ingest does";
        return new Outcome(
                kind,
                destination.url() + " answered " + status + cause.replaceAll("\\p{Cc}", "?"),
                Duration.ofSeconds(Math.max(
                        0, Math.min(MAX_RETRY_AFTER_SECONDS, connection.getHeaderFieldInt("Retry-After", 0)))));
    }

    /** Those of a JSON object. Any other text has none. */
    private static Map<String, String> fields(byte[] body) throws IOException {
        Map<String, String> fields = new HashMap<>();
        try (JsonParser json = JSON.createParser(body)) {
            if (json.nextToken() == JsonToken.START_OBJECT) {
                for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
                    json.nextToken();
                    fields.put(name, json.getValueAsString(""));
                    json.skipChildren();
                }
            }
            return fields;
        } catch (JsonProcessingException e) {
            return Map.of();
        }
    }
}
