package io.tarn.importer.read;

import io.tarn.formats.exposition.Family;
import io.tarn.importer.values.Convention;
import io.tarn.importer.values.DecimalMark;
import io.tarn.importer.values.NumberReader;
import io.tarn.importer.values.TimeReader;
import io.tarn.wire.Labels;
import java.io.IOException;
import java.text.ParseException;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Reads a table with a sample in each row. */
final class CsvSamples {
    /** The lines above the header are held until it is found. */
    private static final int MAX_TITLE_CHARACTERS = 16 << 10;

    private final Pass pass;
    private final TimeReader times;
    private final Convention<DecimalMark> marks;

    CsvSamples(Pass pass, TimeReader times, Convention<DecimalMark> marks) {
        this.pass = pass;
        this.times = times;
        this.marks = marks;
    }

    void read() throws IOException {
        CsvHeader header = findHeader();
        NumberReader numbers = new NumberReader(marks, header.separator() == ',');
        CsvRows rows = new CsvRows(pass, header.separator());
        for (List<String> cells = rows.next(); cells != null && !pass.hasGivenUp(); cells = rows.next()) {
            if (!cells.stream().allMatch(String::isEmpty) && !isHeader(header, cells, rows.line())) {
                try {
                    readRow(header, numbers, cells, rows.line());
                } catch (ParseException e) {
                    pass.reject(rows.line(), e);
                }
            }
        }
    }

    private CsvHeader findHeader() throws IOException {
        Map<Long, String> titles = new LinkedHashMap<>();
        try {
            for (String line = pass.lines().next();
                    line != null && titles.size() <= CsvHeader.WITHIN_LINES;
                    line = pass.lines().next()) {
                Optional<CsvHeader> header = CsvHeader.of(line);
                if (header.isPresent()) {
                    header.get().checkNames();
                    rejectRowsAbove(header.get(), titles);
                    return header.get();
                }
                if (!line.isBlank()) {
                    titles.put(pass.lines().number(), line.substring(0, Math.min(line.length(), MAX_TITLE_CHARACTERS)));
                }
            }
        } catch (ParseException e) {
            throw pass.failure(pass.lines().number(), String.valueOf(e.getMessage()));
        }
        throw pass.failure(1, "the first " + CsvHeader.WITHIN_LINES + " lines do not have " + CsvHeader.WANTED);
    }

    /** Sorting a file moves its header down, and the rows above it must not pass for a title. */
    private void rejectRowsAbove(CsvHeader header, Map<Long, String> titles) throws IOException {
        for (Map.Entry<Long, String> title : titles.entrySet()) {
            List<String> cells = CsvHeader.split(title.getValue(), header.separator());
            if (cells.size() == header.names().size()
                    && !cells.get(header.metric()).isEmpty()
                    && hasDigit(cells.get(header.time()))
                    && hasDigit(cells.get(header.value()))) {
                pass.reject(
                        title.getKey(), new ParseException("this looks like a row, but stands above the header", 0));
            }
        }
    }

    private boolean isHeader(CsvHeader header, List<String> cells, long line) throws IOException {
        try {
            return header.isRepeatedBy(cells);
        } catch (ParseException e) {
            throw pass.failure(line, String.valueOf(e.getMessage()));
        }
    }

    private void readRow(CsvHeader header, NumberReader numbers, List<String> cells, long line)
            throws IOException, ParseException {
        Labels labels = header.labels(cells);
        Optional<Instant> time = times.read(cells.get(header.time()), line);
        String name = cells.get(header.metric());
        if (name.isEmpty()) {
            throw new ParseException("the row names no metric", 0);
        }
        if (cells.get(header.value()).isEmpty()) {
            pass.remark(line, "the value is empty, so the row gives no sample");
            return;
        }
        Optional<Double> value = numbers.read(cells.get(header.value()), line);
        if (time.isPresent() && value.isPresent()) {
            pass.addSample(line, name, labels, Family.undeclared(name), time.get(), value.get(), Optional.empty());
        }
    }

    private static boolean hasDigit(String cell) {
        return cell.chars().anyMatch(Character::isDigit);
    }
}
