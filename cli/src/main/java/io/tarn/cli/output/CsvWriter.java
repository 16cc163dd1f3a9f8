package io.tarn.cli.output;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;
import org.jspecify.annotations.Nullable;

/** CSV with a header row. Text that a spreadsheet would run as a formula gets an apostrophe in front. */
final class CsvWriter implements RowWriter {
    private static final Pattern FORMULA = Pattern.compile("(?s)[=+\\-@\\t\\r].*");
    private static final Pattern NUMBER = Pattern.compile("[+-](Inf|\\d+(\\.\\d+)?(e[+-]?\\d+)?)");

    private final CSVPrinter printer;

    CsvWriter(List<String> columns, PrintWriter out) throws IOException {
        printer = new CSVPrinter(
                out, CSVFormat.DEFAULT.builder().setRecordSeparator('\n').get());
        write(columns);
    }

    @Override
    public void write(List<? extends @Nullable Object> cells) throws IOException {
        for (Object cell : cells) {
            String text = cell == null ? "" : JsonWriter.text(cell);
            boolean risky = cell instanceof String
                    && FORMULA.matcher(text).matches()
                    && !NUMBER.matcher(text).matches();
            printer.print(risky ? "'" + text : text);
        }
        printer.println();
    }

    @Override
    public void close() throws IOException {
        printer.flush();
    }
}
