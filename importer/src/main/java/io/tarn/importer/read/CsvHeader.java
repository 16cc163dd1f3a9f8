package io.tarn.importer.read;

import static io.tarn.wire.InvalidBatchException.quote;

import io.tarn.importer.values.Cells;
import io.tarn.wire.Labels;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.text.ParseException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** The row that names a table's columns, and so shows what separates them. */
record CsvHeader(char separator, List<String> names, int time, int metric, int value) {
    /** How many lines with text may stand above it. */
    static final int WITHIN_LINES = 100;

    static final String WANTED = "a header with the columns time, metric and value";

    private static final char[] SEPARATORS = {',', ';', '\t', '|'};
    private static final List<String> COLUMNS = List.of("time", "metric", "value");

    static Optional<CsvHeader> of(String line) {
        for (char separator : SEPARATORS) {
            List<String> names = split(line, separator);
            List<String> folded = folded(names);
            if (folded.containsAll(COLUMNS)) {
                return Optional.of(new CsvHeader(
                        separator, names, folded.indexOf("time"), folded.indexOf("metric"), folded.indexOf("value")));
            }
        }
        return Optional.empty();
    }

    /** For a line that is nearly a header, the column that it lacks. */
    static Optional<String> lackingIn(String line) {
        for (char separator : SEPARATORS) {
            List<String> lacking = new ArrayList<>(COLUMNS);
            lacking.removeAll(folded(split(line, separator)));
            if (lacking.size() == 1) {
                return Optional.of(lacking.get(0));
            }
        }
        return Optional.empty();
    }

    static CSVFormat dialect(char separator) {
        return CSVFormat.RFC4180
                .builder()
                .setDelimiter(separator)
                .setIgnoreSurroundingSpaces(true)
                .get();
    }

    /** No cells if its quotes do not match. */
    static List<String> split(String line, char separator) {
        try (CSVParser parser = CSVParser.parse(line, dialect(separator))) {
            return parser.stream().findFirst().map(CsvHeader::cells).orElse(List.of());
        } catch (IOException | UncheckedIOException e) {
            return List.of();
        }
    }

    static List<String> cells(CSVRecord row) {
        List<String> cells = row.toList();
        cells.replaceAll(Cells::strip);
        return cells;
    }

    void checkNames() throws ParseException {
        Set<String> seen = new HashSet<>();
        for (String name : names) {
            String folded = name.toLowerCase(Locale.ROOT);
            if (!name.isEmpty() && !seen.add(COLUMNS.contains(folded) ? folded : name)) {
                throw new ParseException("two columns are named " + quote(name), 0);
            }
            if (name.equals(Labels.METRIC_NAME)) {
                throw new ParseException("no column may be named __name__; the name belongs under metric", 0);
            }
        }
    }

    /** Whether these cells are a header, as at the seam of two files that were joined. */
    boolean isRepeatedBy(List<String> cells) throws ParseException {
        if (cells.stream().noneMatch("value"::equalsIgnoreCase)
                || !folded(cells).containsAll(COLUMNS)) {
            return false;
        }
        if (!folded(cells).equals(folded(names))) {
            throw new ParseException("a second header has other columns than the first; import the tables apart", 0);
        }
        return true;
    }

    /** Checks the row's width too, so that every named column then has a cell. */
    Labels labels(List<String> cells) throws ParseException {
        List<String> pairs = new ArrayList<>();
        for (int i = 0; i < Math.max(cells.size(), names.size()); i++) {
            String name = i < names.size() ? names.get(i) : "";
            if (i >= cells.size() && !name.isEmpty()) {
                throw new ParseException("the row ends before the column " + quote(name), 0);
            }
            if (i < cells.size() && name.isEmpty() && !cells.get(i).isEmpty()) {
                throw new ParseException(
                        quote(cells.get(i)) + " is in column " + (i + 1) + ", which has no name; name it, or put quotes"
                                + " around a cell that has the separator in it",
                        0);
            }
            if (!name.isEmpty() && i != time && i != metric && i != value) {
                pairs.add(name);
                pairs.add(cells.get(i));
            }
        }
        return Labels.of(pairs.toArray(new String[0]));
    }

    private static List<String> folded(List<String> names) {
        return names.stream().map(name -> name.toLowerCase(Locale.ROOT)).toList();
    }
}
