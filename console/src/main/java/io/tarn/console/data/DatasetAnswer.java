package io.tarn.console.data;

import com.fasterxml.jackson.core.JsonGenerator;
import io.tarn.console.formula.Points;
import io.tarn.console.formula.Row;
import java.io.IOException;
import java.util.Collection;
import java.util.List;

/**
 * A dataset as the API gives it.
 *
 * @param periods when each period of usage begins; empty where points are at the window's steps
 * @param total how many rows there were before the cut, all of which count in the figures
 * @param figures by the text of their expressions
 */
public record DatasetAnswer(
        Window window, List<Long> periods, List<String> columns, List<Row> rows, int total, Row figures) {
    public void write(JsonGenerator json) throws IOException {
        json.writeStartObject();
        json.writeNumberField("from", window.from());
        json.writeNumberField("to", window.to());
        json.writeNumberField("step", window.step());
        json.writeArrayFieldStart("periods");
        for (long time : periods) {
            json.writeNumber(time);
        }
        json.writeEndArray();
        json.writeNumberField("total", total);
        json.writeFieldName("figures");
        write(json, figures, figures.cells().keySet());
        json.writeArrayFieldStart("rows");
        for (Row row : rows) {
            write(json, row, columns);
        }
        json.writeEndArray();
        json.writeEndObject();
    }

    private static void write(JsonGenerator json, Row row, Collection<String> names) throws IOException {
        json.writeStartObject();
        for (String name : names) {
            json.writeFieldName(name);
            Object cell = row.get(name);
            if (cell instanceof Points points) {
                json.writeStartArray();
                for (int i = 0; i < points.size(); i++) {
                    json.writeStartArray();
                    json.writeNumber(points.time(i));
                    writeNumber(json, points.value(i));
                    json.writeEndArray();
                }
                json.writeEndArray();
            } else if (cell instanceof Double number) {
                writeNumber(json, number);
            } else {
                json.writeObject(cell);
            }
        }
        json.writeEndObject();
    }

    private static void writeNumber(JsonGenerator json, double number) throws IOException {
        if (number == Math.rint(number) && Math.abs(number) < 1e15) {
            json.writeNumber((long) number);
        } else {
            json.writeNumber(number);
        }
    }
}
