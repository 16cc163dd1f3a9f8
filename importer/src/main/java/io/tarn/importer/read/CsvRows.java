package io.tarn.importer.read;

import io.tarn.importer.text.Lines;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.text.ParseException;
import java.util.Iterator;
import java.util.List;
import org.apache.commons.csv.CSVException;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;

/** The rows below a header. The parser gets one line at a time, so that a quote left open cannot fill the memory. */
final class CsvRows {
    private final Pass pass;
    private final Iterator<CSVRecord> rows;
    private long firstLine;
    private long rowCharacters;

    CsvRows(Pass pass, char separator) throws IOException {
        this.pass = pass;
        this.rows = CsvHeader.dialect(separator).parse(new Feed()).iterator();
    }

    /** Where the row that was read last begins. */
    long line() {
        return firstLine;
    }

    /** Null at the end. */
    @Nullable
    List<String> next() throws IOException {
        firstLine = pass.lines().number() + 1;
        rowCharacters = 0;
        try {
            return rows.hasNext() ? CsvHeader.cells(rows.next()) : null;
        } catch (UncheckedIOException e) {
            throw e.getCause() instanceof CSVException ? unmatchedQuote() : e.getCause();
        }
    }

    private IOException unmatchedQuote() {
        return pass.failure(firstLine, "a cell opens with a quote, and does not end with one");
    }

    private final class Feed extends Reader {
        private String line = "";
        private int at;

        @Override
        public int read(char[] buffer, int offset, int length) throws IOException {
            if (at == line.length()) {
                String next = nextLine();
                if (next == null) {
                    return -1;
                }
                if (rowCharacters > Lines.MAX_CHARACTERS) {
                    throw unmatchedQuote();
                }
                line = next + "\n";
                at = 0;
                rowCharacters += line.length();
            }
            int count = Math.min(length, line.length() - at);
            line.getChars(at, at + count, buffer, offset);
            at += count;
            return count;
        }

        private @Nullable String nextLine() throws IOException {
            try {
                return pass.lines().next();
            } catch (ParseException e) {
                if (rowCharacters > 0) {
                    throw pass.failure(pass.lines().number(), String.valueOf(e.getMessage()));
                }
                pass.reject(pass.lines().number(), e);
                return "";
            }
        }

        @Override
        public void close() throws IOException {
            pass.lines().close();
        }
    }
}
