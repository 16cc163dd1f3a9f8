package io.tarn.gateway.http;

import com.fasterxml.jackson.core.JsonGenerator;
import io.tarn.wire.FloatText;
import io.tarn.wire.Labels;
import java.io.IOException;
import java.util.List;

/** The API's way of writing labels, times and values. */
final class Json {
    private Json() {}

    /** Writes one item of an array. */
    interface ItemWriter<T> {
        void write(T item) throws IOException;
    }

    static <T> void array(JsonGenerator json, Iterable<T> items, ItemWriter<T> writer) throws IOException {
        json.writeStartArray();
        for (T item : items) {
            writer.write(item);
        }
        json.writeEndArray();
    }

    static void texts(JsonGenerator json, String field, List<String> texts) throws IOException {
        json.writeFieldName(field);
        array(json, texts, json::writeString);
    }

    static void labels(JsonGenerator json, String field, Labels labels) throws IOException {
        json.writeFieldName(field);
        labels(json, labels);
    }

    static void labels(JsonGenerator json, Labels labels) throws IOException {
        json.writeStartObject();
        for (int i = 0; i < labels.size(); i++) {
            json.writeStringField(labels.name(i), labels.value(i));
        }
        json.writeEndObject();
    }

    static void point(JsonGenerator json, long millis, String value) throws IOException {
        json.writeStartArray();
        seconds(json, millis);
        json.writeString(value);
        json.writeEndArray();
    }

    static void seconds(JsonGenerator json, long millis) throws IOException {
        json.writeNumber(NumberTexts.appendSeconds(new StringBuilder(), millis).toString());
    }

    /** The same text as {@link FloatText#sample}, and several times quicker. */
    static String value(double value) {
        return NumberTexts.appendValue(new StringBuilder(), value).toString();
    }
}
