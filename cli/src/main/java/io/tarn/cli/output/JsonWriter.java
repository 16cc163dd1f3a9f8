package io.tarn.cli.output;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.tarn.wire.FloatText;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** An array with an object for each row, one to a line. */
final class JsonWriter implements RowWriter {
    private static final ObjectMapper MAPPER = new ObjectMapper();

    private final List<String> columns;
    private final PrintWriter out;
    private boolean empty = true;

    JsonWriter(List<String> columns, PrintWriter out) {
        Set<String> distinct = new LinkedHashSet<>();
        for (String column : columns) {
            String name = column;
            for (int copy = 2; !distinct.add(name); copy++) {
                name = column + "_" + copy;
            }
        }
        this.columns = List.copyOf(distinct);
        this.out = out;
    }

    /** A cell for the other formats: lists and maps become JSON. */
    static String text(Object cell) throws IOException {
        if (cell instanceof Double number && Double.isFinite(number)) {
            String digits = FloatText.sample(number);
            return digits.matches("-?\\d+") ? digits + ".0" : digits;
        }
        return cell instanceof List || cell instanceof Map ? MAPPER.writeValueAsString(cell) : cell.toString();
    }

    @Override
    public void write(List<? extends @Nullable Object> cells) throws IOException {
        Map<String, @Nullable Object> row = new LinkedHashMap<>();
        for (int i = 0; i < columns.size(); i++) {
            row.put(columns.get(i), cells.get(i));
        }
        out.print((empty ? "[\n" : ",\n") + MAPPER.writeValueAsString(row));
        empty = false;
    }

    @Override
    public void close() {
        out.println(empty ? "[]" : "\n]");
    }
}
