package io.tarn.gateway.http;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.io.NumberOutput;
import io.tarn.wire.FloatText;
import io.tarn.wire.Labels;
import java.io.IOException;
import java.math.BigDecimal;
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
        if (millis % 1000 == 0) {
            json.writeNumber(millis / 1000);
        } else {
            json.writeNumber(BigDecimal.valueOf(millis, 3).stripTrailingZeros().toPlainString());
        }
    }

    /** The same text as {@link FloatText#sample}, and several times quicker for most values. */
    static String value(double value) {
        double size = Math.abs(value);
        return size >= 1e-3 && size < 1e7 && value != Math.rint(value)
                ? NumberOutput.toString(value, true)
                : FloatText.sample(value);
    }
}
