package io.tarn.formats.exposition;

import io.tarn.wire.Labels;
import java.text.ParseException;
import java.util.Optional;
import java.util.OptionalLong;

/** The lines of {@code promtool tsdb dump}: all labels in braces and quoted as Go does, a value, and milliseconds. */
public final class DumpParser {
    /** A series' lines follow one another, so its labels are read once. */
    private String seriesText = "";

    private LineScanner.Identity series = new LineScanner.Identity("", Labels.EMPTY);

    /** Empty for an empty line or a comment. */
    public Optional<Reading> parse(String line) throws ParseException {
        if (seriesText.isEmpty() || !line.startsWith(seriesText)) {
            LineScanner start = new LineScanner(line, LineScanner.Escapes.GO);
            if (start.isAtEnd() || start.isAt('#')) {
                return Optional.empty();
            }
            if (!start.isAt('{')) {
                throw start.expected("labels in braces");
            }
            series = start.identity();
            seriesText = start.taken();
        }
        LineScanner rest = new LineScanner(line.substring(seriesText.length()), LineScanner.Escapes.GO);
        if (rest.isAt('{')) {
            throw rest.failure("this is a native histogram, which Tarn does not store");
        }
        double value = rest.value();
        OptionalLong time = rest.timeMillis(Dialect.PROMETHEUS);
        rest.expectEnd();
        String name = series.name();
        return Optional.of(new Reading(name, series.labels(), value, time, Family.undeclared(name), Optional.empty()));
    }
}
