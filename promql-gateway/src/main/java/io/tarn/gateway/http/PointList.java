package io.tarn.gateway.http;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;

/** Writes the field {@code values} of one series. Numbers need no escaping, so many points go to the generator in one call. */
final class PointList {
    private static final int CHARACTERS_PER_CALL = 2000;

    private final JsonGenerator json;
    private final StringBuilder text = new StringBuilder();
    private boolean isEmpty = true;

    PointList(JsonGenerator json) throws IOException {
        this.json = json;
        json.writeArrayFieldStart("values");
    }

    void add(long millis, double value) throws IOException {
        NumberTexts.appendSeconds(text.append(isEmpty ? "[" : ",["), millis);
        NumberTexts.appendValue(text.append(",\""), value).append("\"]");
        isEmpty = false;
        if (text.length() >= CHARACTERS_PER_CALL) {
            json.writeRaw(text.toString());
            text.setLength(0);
        }
    }

    void end() throws IOException {
        json.writeRaw(text.toString());
        json.writeEndArray();
    }
}
