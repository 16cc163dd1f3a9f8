package io.tarn.formats.logs;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.io.JsonEOFException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import io.tarn.wire.Limits;
import io.tarn.wire.Utf8;
import java.io.IOException;
import java.io.StringWriter;
import java.text.ParseException;
import java.util.OptionalLong;
import java.util.function.Function;

/** Records that are one JSON object. Nested keys are joined with dots, an array stays JSON, and null means absent. */
public final class JsonRecords {
    private static final int MAX_DEPTH = 100;

    /** Names are not pooled: a log whose keys never repeat would fill the pool. Python writes NaN bare. */
    private static final JsonFactory JSON = JsonFactory.builder()
            .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
            .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS, JsonReadFeature.ALLOW_UNESCAPED_CONTROL_CHARS)
            .streamReadConstraints(
                    StreamReadConstraints.builder().maxNestingDepth(MAX_DEPTH).build())
            .build();

    private JsonRecords() {}

    /**
     * Lines that follow the object are added to the message.
     *
     * @param times gives nanoseconds for a time field's text, or nothing if that should stay an attribute
     */
    public static ParsedLine parse(String record, Function<String, OptionalLong> times) throws ParseException {
        Fields fields = new Fields();
        String tail = record.substring(readObject(record, fields));
        int lineEnd = tail.indexOf('\n') < 0 ? tail.length() : tail.indexOf('\n');
        if (!tail.substring(0, lineEnd).isBlank()) {
            throw new ParseException("there is more text after the JSON object", record.length() - tail.length());
        }
        return fields.toLine(record, tail.isBlank() ? "" : tail.substring(lineEnd), times);
    }

    /** Gives the index behind it. */
    private static int readObject(String record, Fields fields) throws ParseException {
        try (JsonParser json = JSON.createParser(record)) {
            try {
                if (!record.stripLeading().startsWith("{") || json.nextToken() != JsonToken.START_OBJECT) {
                    throw new ParseException("not a JSON object", 0);
                }
                readMembers(json, "", fields);
                return (int) json.currentLocation().getCharOffset();
            } catch (JsonEOFException e) {
                throw new ParseException("the JSON object is not closed", record.length());
            } catch (StreamConstraintsException e) {
                throw new ParseException("the JSON is nested too deeply, or has too long a name or number", 0);
            } catch (IOException e) {
                int offset = (int) json.currentLocation().getCharOffset();
                throw new ParseException("not valid JSON near character " + offset, offset);
            }
        } catch (IOException e) {
            throw new IllegalStateException("a string is always readable", e);
        }
    }

    private static void readMembers(JsonParser json, String prefix, Fields fields) throws IOException {
        for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
            String key = prefix + Utf8.wellFormed(name);
            JsonToken token = json.nextToken();
            if (key.length() > Limits.DEFAULT.labelKeyBytes()) {
                json.skipChildren();
                fields.markIncomplete();
            } else if (token == JsonToken.START_OBJECT) {
                readMembers(json, key + ".", fields);
            } else if (token != JsonToken.VALUE_NULL) {
                fields.add(key, Utf8.wellFormed(token == JsonToken.START_ARRAY ? compact(json) : json.getText()));
            }
        }
    }

    private static String compact(JsonParser json) throws IOException {
        StringWriter text = new StringWriter();
        try (JsonGenerator copy = JSON.createGenerator(text)) {
            copy.copyCurrentEvent(json);
            while (!copy.getOutputContext().inRoot()) {
                if (json.nextToken().isNumeric()) {
                    copy.writeNumber(json.getText());
                } else {
                    copy.copyCurrentEvent(json);
                }
            }
        }
        return text.toString();
    }
}
