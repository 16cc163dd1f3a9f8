package io.tarn.cli.output;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;

/** The choices of {@code --format}. */
public enum Format {
    TABLE,
    CSV,
    JSON;

    public RowWriter open(List<String> columns, PrintWriter out) throws IOException {
        return switch (this) {
            case TABLE -> new TableWriter(columns, out);
            case CSV -> new CsvWriter(columns, out);
            case JSON -> new JsonWriter(columns, out);
        };
    }
}
