package io.tarn.cli.output;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Aligned columns for people. It holds one page of rows at a time, and widens the columns as it must. */
final class TableWriter implements RowWriter {
    private static final int PAGE_ROWS = 1000;
    private static final int MAX_PADDED_WIDTH = 200;

    private final PrintWriter out;
    private final List<String> header;
    private final int[] widths;
    private final boolean[] numeric;
    private final List<List<String>> page = new ArrayList<>();
    private long rows;

    TableWriter(List<String> columns, PrintWriter out) {
        this.out = out;
        this.header = columns.stream().map(Printable::of).toList();
        this.widths = header.stream().mapToInt(String::length).toArray();
        this.numeric = new boolean[columns.size()];
    }

    @Override
    public void write(List<? extends @Nullable Object> cells) throws IOException {
        List<String> texts = new ArrayList<>();
        for (int i = 0; i < widths.length; i++) {
            Object cell = cells.get(i);
            texts.add(cell == null ? "NULL" : Printable.of(JsonWriter.text(cell)));
            widths[i] =
                    Math.max(widths[i], Math.min(MAX_PADDED_WIDTH, texts.get(i).length()));
            numeric[i] |= cell instanceof Number;
        }
        page.add(texts);
        if (page.size() == PAGE_ROWS) {
            printPage();
        }
    }

    private void printPage() throws IOException {
        if (rows == 0) {
            printLine(header);
            printLine(IntStream.of(widths).mapToObj("-"::repeat).toList());
        }
        page.forEach(this::printLine);
        rows += page.size();
        page.clear();
        if (out.checkError()) {
            throw new IOException("the output was closed");
        }
    }

    private void printLine(List<String> cells) {
        StringJoiner line = new StringJoiner("  ");
        for (int i = 0; i < widths.length; i++) {
            String padding = " ".repeat(Math.max(0, widths[i] - cells.get(i).length()));
            line.add(numeric[i] ? padding + cells.get(i) : cells.get(i) + (i + 1 < widths.length ? padding : ""));
        }
        out.println(line);
    }

    @Override
    public void close() throws IOException {
        printPage();
        out.println("(" + rows + (rows == 1 ? " row)" : " rows)"));
    }
}
