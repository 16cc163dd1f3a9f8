package io.tarn.importer.send;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import io.tarn.wire.Labels;
import io.tarn.wire.LogRecord;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.zip.GZIPOutputStream;

/** Writes log lines as the gzipped JSON of a Loki push. */
final class PushBodies {
    private static final JsonFactory JSON = new JsonFactory();

    private PushBodies() {}

    static byte[] of(List<LogRecord> logs) throws IOException {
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
