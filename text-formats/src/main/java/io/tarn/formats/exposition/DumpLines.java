package io.tarn.formats.exposition;

import java.text.ParseException;
import java.util.Optional;
import java.util.OptionalLong;

/** The lines of {@code promtool tsdb dump}: all labels in braces and quoted as Go does, a value, and milliseconds. */
public final class DumpLines {
    private DumpLines() {}

    /** Empty for an empty line or a comment. */
    public static Optional<Reading> parse(String line) throws ParseException {
        LineScanner scanner = new LineScanner(line, LineScanner.Escapes.GO);
        if (scanner.isAtEnd() || scanner.isAt('#')) {
            return Optional.empty();
        }
        if (!scanner.isAt('{')) {
            throw scanner.expected("labels in braces");
        }
        LineScanner.Identity identity = scanner.identity();
        if (scanner.isAt('{')) {
            throw scanner.failure(
                    "this is a native histogram, which Tarn does not store; leave it out with promtool's --match");
        }
        double value = scanner.value();
        OptionalLong time = scanner.timeMillis(Dialect.PROMETHEUS);
        scanner.expectEnd();
        String name = identity.name();
        return Optional.of(
                new Reading(name, identity.labels(), value, time, Family.undeclared(name), Optional.empty()));
    }
}
