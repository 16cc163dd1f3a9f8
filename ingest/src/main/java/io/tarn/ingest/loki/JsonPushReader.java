package io.tarn.ingest.loki;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import io.tarn.wire.InvalidBatchException;
import io.tarn.wire.Utf8;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads {@code {"streams":[{"stream":{labels},"values":[["nanoseconds","line",{metadata}]]}]}}. */
final class JsonPushReader {
    private static final JsonFactory JSON = JsonFactory.builder()
            .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxStringLength(Integer.MAX_VALUE)
                    .maxNameLength(Integer.MAX_VALUE)
                    .build())
            .build();

    private static final Pattern NANOS = Pattern.compile("-?\\d{1,30}");

    private final JsonParser json;
    private final Push push;

    private JsonPushReader(JsonParser json, Push push) {
        this.json = json;
        this.push = push;
    }

    static void read(byte[] body, Push push) throws InvalidBatchException {
        // Through a reader, which replaces the bytes that the parser would refuse.
        try (JsonParser json = JSON.createParser(new InputStreamReader(new ByteArrayInputStream(body), UTF_8))) {
            new JsonPushReader(json, push).readRequest();
        } catch (JsonProcessingException e) {
            JsonLocation place = e.getLocation();
            throw InvalidBatchException.malformed("the body is not a Loki push: " + e.getOriginalMessage()
                    + (place == null ? "" : " (line " + place.getLineNr() + ", column " + place.getColumnNr() + ")"));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void readRequest() throws IOException, InvalidBatchException {
        require(json.nextToken() == JsonToken.START_OBJECT, "it must be a JSON object");
        boolean hasStreams = false;
        for (String field = nextField(); field != null; field = nextField()) {
            if (field.equals("streams")) {
                hasStreams = true;
                for (boolean open = isList(field); open && json.nextToken() != JsonToken.END_ARRAY; ) {
                    readStream();
                }
            } else {
                json.skipChildren();
            }
        }
        require(hasStreams, "it has no \"streams\"");
        require(json.nextToken() == null, "more follows its end");
    }

    private void readStream() throws IOException, InvalidBatchException {
        require(json.hasToken(JsonToken.START_OBJECT), "a stream must be an object");
        List<String> labels = List.of();
        for (String field = nextField(); field != null; field = nextField()) {
            require(
                    !field.equals("entries"),
                    "\"entries\" is of the old /api/prom/push; send \"stream\" and \"values\"");
            if (field.equals("stream")) {
                labels = readLabels();
            } else if (field.equals("values")) {
                for (boolean open = isList(field); open && json.nextToken() != JsonToken.END_ARRAY; ) {
                    readLine();
                }
            } else {
                json.skipChildren();
            }
        }
        push.endStream(labels);
    }

    private void readLine() throws IOException, InvalidBatchException {
        require(json.hasToken(JsonToken.START_ARRAY), "a value must be a list of time, line and perhaps metadata");
        require(
                json.nextToken() == JsonToken.VALUE_STRING
                        && NANOS.matcher(json.getText()).matches(),
                "a time must be Unix nanoseconds, in quotes");
        BigInteger time = new BigInteger(json.getText());
        require(json.nextToken() == JsonToken.VALUE_STRING, "a line must be a string");
        String line = Utf8.wellFormed(json.getText());
        List<String> metadata = List.of();
        if (json.nextToken() != JsonToken.END_ARRAY) {
            metadata = readLabels();
            require(json.nextToken() == JsonToken.END_ARRAY, "a value has three parts at most");
        }
        push.addLine(time, line, metadata);
    }

    private List<String> readLabels() throws IOException, InvalidBatchException {
        List<String> pairs = new ArrayList<>();
        if (json.hasToken(JsonToken.VALUE_NULL)) {
            return pairs;
        }
        require(json.hasToken(JsonToken.START_OBJECT), "labels and metadata must be objects");
        for (String name = nextField(); name != null; name = nextField()) {
            require(json.currentToken().isScalarValue(), "a label's value cannot be a list or an object");
            push.addLabel(pairs, Utf8.wellFormed(name), Utf8.wellFormed(json.getValueAsString("")));
        }
        return pairs;
    }

    /** Moves to the field's value. Null at the object's end. */
    private @Nullable String nextField() throws IOException {
        String name = json.nextFieldName();
        if (name != null) {
            json.nextToken();
        }
        return name;
    }

    /** Go writes an empty list as null. */
    private boolean isList(String field) throws JsonParseException {
        require(
                json.hasToken(JsonToken.START_ARRAY) || json.hasToken(JsonToken.VALUE_NULL),
                "\"" + field + "\" must be a list");
        return json.hasToken(JsonToken.START_ARRAY);
    }

    private void require(boolean condition, String problem) throws JsonParseException {
        if (!condition) {
            throw new JsonParseException(json, problem);
        }
    }
}
