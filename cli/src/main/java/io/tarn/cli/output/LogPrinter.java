package io.tarn.cli.output;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.Closeable;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Prints the gateway's log records as they come, one to a line. No format lets a control character through. */
public final class LogPrinter implements Closeable {
    private static final List<String> COLUMNS = List.of("time", "host", "severity", "target", "message");
    private static final DateTimeFormatter TIME =
            new DateTimeFormatterBuilder().appendInstant(3).toFormatter(Locale.ROOT);

    private final Format format;
    private final PrintWriter out;
    private @Nullable RowWriter csv;

    public LogPrinter(Format format, PrintWriter out) {
        this.format = format;
        this.out = out;
    }

    /** Tells whether anyone still reads the output. */
    public boolean print(Iterable<JsonNode> records) throws IOException {
        if (format == Format.CSV && csv == null) {
            csv = format.open(
                    Stream.concat(COLUMNS.stream(), Stream.of("attributes")).toList(), out);
        }
        for (JsonNode record : records) {
            switch (format) {
                case TABLE -> out.print(Printable.of(text(record)) + "\n");
                // In JSON, these escapes mean the same characters.
                case JSON -> out.print(Printable.of(record.toString()) + "\n");
                case CSV -> writeRow(record);
            }
        }
        return !out.checkError();
    }

    private static String text(JsonNode record) {
        StringJoiner line = new StringJoiner(" ")
                .add(TIME.format(Instant.parse(record.path("time").asText())));
        for (String column : COLUMNS.subList(1, COLUMNS.size())) {
            line.add(
                    record.path(column).asText().isEmpty()
                            ? "-"
                            : record.path(column).asText());
        }
        record.path("attributes")
                .properties()
                .forEach(attribute -> line.add(attribute.getKey() + "=" + attribute.getValue()));
        return line.toString();
    }

    private void writeRow(JsonNode record) throws IOException {
        requireNonNull(csv)
                .write(Stream.concat(
                                COLUMNS.stream()
                                        .map(column -> record.path(column).asText()),
                                Stream.of(record.path("attributes").toString()))
                        .map(Printable::of)
                        .toList());
    }

    @Override
    public void close() throws IOException {
        if (csv != null) {
            csv.close();
        }
    }
}
