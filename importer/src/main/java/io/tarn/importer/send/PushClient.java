package io.tarn.importer.send;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import io.tarn.sender.Destination;
import io.tarn.sender.Endpoint;
import io.tarn.sender.Outcome;
import io.tarn.wire.Labels;
import io.tarn.wire.LogRecord;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.zip.GZIPOutputStream;

/** Sends log lines once by Loki's push protocol, and sorts the answer. */
final class PushClient {
    private static final Duration TIMEOUT = Duration.ofSeconds(60);
    private static final int MAX_ANSWER_BYTES = 16 << 10;
    private static final JsonFactory JSON = new JsonFactory();

    private final Destination destination;
    private final Endpoint endpoint;

    PushClient(Destination destination) {
        this.destination = destination;
        this.endpoint = new Endpoint(
                destination.url().resolve("/loki/api/v1/push"), destination.tokenFile(), destination.caFile());
    }

    static byte[] body(List<LogRecord> logs) throws IOException {
        Map<Labels, List<LogRecord>> streams = logs.stream()
                .collect(Collectors.groupingBy(LogRecord::stream, LinkedHashMap::new, Collectors.toList()));
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        try (JsonGenerator json = JSON.createGenerator(new GZIPOutputStream(body))) {
            json.writeStartObject();
            json.writeArrayFieldStart("streams");
            for (Map.Entry<Labels, List<LogRecord>> stream : streams.entrySet()) {
                writeStream(json, stream.getKey(), stream.getValue());
            }
            json.writeEndArray();
            json.writeEndObject();
        }
        return body.toByteArray();
    }

    Outcome send(byte[] body) {
        try {
            HttpURLConnection connection = endpoint.open(TIMEOUT);
            connection.setRequestMethod("POST");
            connection.setRequestProperty("Content-Type", "application/json");
            connection.setRequestProperty("Content-Encoding", "gzip");
            destination.tenant().ifPresent(tenant -> connection.setRequestProperty("X-Scope-OrgID", tenant));
            connection.setDoOutput(true);
            try (OutputStream out = connection.getOutputStream()) {
                out.write(body);
            }
            return outcome(connection);
        } catch (IOException e) {
            String reason = "cannot send to " + destination.url() + ": " + Endpoint.describe(e);
            return new Outcome(Outcome.Kind.UNAVAILABLE, reason, Duration.ZERO);
        }
    }

    private Outcome outcome(HttpURLConnection connection) throws IOException {
        int status = connection.getResponseCode();
        Outcome.Kind kind =
                switch (status) {
                    case 204 -> Outcome.Kind.STORED;
                    case 401, 403 -> Outcome.Kind.UNAUTHORIZED;
                    case 400, 413, 415 -> Outcome.Kind.REFUSED;
                    default -> Outcome.Kind.UNAVAILABLE;
                };
        try (InputStream answer = status < 400 ? connection.getInputStream() : connection.getErrorStream()) {
            String error = error(answer == null ? new byte[0] : answer.readNBytes(MAX_ANSWER_BYTES));
            return new Outcome(
                    kind,
                    status == 204 ? "" : destination.url() + " answered " + status + error,
                    Duration.ofSeconds(Math.max(0, connection.getHeaderFieldInt("Retry-After", 0))));
        }
    }

    private static String error(byte[] answer) throws IOException {
        String foreign = ", and not as Tarn's ingest does";
        try (JsonParser json = JSON.createParser(answer)) {
            for (JsonToken token = json.nextToken(); token != null; token = json.nextToken()) {
                if (token == JsonToken.VALUE_STRING && "error".equals(json.currentName())) {
                    return ": " + json.getText();
                }
            }
            return foreign;
        } catch (JsonProcessingException e) {
            return foreign;
        }
    }

    private static void writeStream(JsonGenerator json, Labels labels, List<LogRecord> logs) throws IOException {
        json.writeStartObject();
        json.writeFieldName("stream");
        writeLabels(json, labels);
        json.writeArrayFieldStart("values");
        for (LogRecord log : logs) {
            json.writeStartArray();
            json.writeString(Long.toString(log.timeNanos()));
            json.writeString(log.message());
            writeLabels(json, log.attributes());
            json.writeEndArray();
        }
        json.writeEndArray();
        json.writeEndObject();
    }

    private static void writeLabels(JsonGenerator json, Labels labels) throws IOException {
        json.writeStartObject();
        for (int i = 0; i < labels.size(); i++) {
            json.writeStringField(labels.name(i), labels.value(i));
        }
        json.writeEndObject();
    }
}
