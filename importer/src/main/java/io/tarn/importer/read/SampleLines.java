package io.tarn.importer.read;

import io.tarn.formats.exposition.Dialect;
import io.tarn.formats.exposition.DumpParser;
import io.tarn.formats.exposition.ExpositionParser;
import io.tarn.formats.exposition.Reading;
import io.tarn.wire.Exemplar;
import java.io.IOException;
import java.text.ParseException;
import java.time.Instant;
import java.util.Locale;
import java.util.Optional;

/** Reads Prometheus text, OpenMetrics or a dump. */
final class SampleLines {
    /** As milliseconds this is 1973, and as seconds the year 5138. */
    static final long LEAST_LIKELY_MILLIS = 100_000_000_000L;

    private final Pass pass;
    private final InputFormat format;
    private final boolean detected;
    private final DumpParser dump = new DumpParser();
    private ExpositionParser parser;

    /** If the format was detected and not given, so was the unit of time, which each line must then bear out. */
    SampleLines(Pass pass, InputFormat format, boolean detected) {
        this.pass = pass;
        this.format = format;
        this.detected = detected;
        this.parser = parser(format);
    }

    void read() throws IOException {
        pass.forEachLine(this::readLine);
        if (detected && format == InputFormat.OPENMETRICS && !parser.hasEnded() && !pass.hasGivenUp()) {
            throw pass.failure(
                    pass.lines().number(),
                    "the times look like seconds, as in OpenMetrics, but there is no # EOF; if the file is whole,"
                            + " give --format openmetrics, or --format prometheus for milliseconds");
        }
    }

    private void readLine(String line) throws IOException, ParseException {
        // Several expositions may have been joined.
        if (parser.hasEnded() && !line.isBlank()) {
            parser = parser(format);
        }
        Optional<Reading> reading = format == InputFormat.DUMP ? dump.parse(line) : parser.parse(line);
        if (reading.isPresent()) {
            add(reading.get());
            if (!pass.lines().wasEnded()) {
                pass.remark(pass.lines().number(), "the last line has no line end; was the file cut short?");
            }
        }
    }

    private void add(Reading reading) throws IOException, ParseException {
        long millis = reading.timeMillis().orElseThrow(() -> new ParseException("the sample has no timestamp", 0));
        // A dump's unit is not in doubt, but its last timestamp may have been cut short.
        boolean doubtful = format == InputFormat.PROMETHEUS
                || (format == InputFormat.DUMP && !pass.lines().wasEnded());
        if (detected && doubtful && millis < LEAST_LIKELY_MILLIS) {
            throw new ParseException(
                    "in milliseconds, the timestamp " + millis + " is " + Instant.ofEpochMilli(millis)
                            + "; if that is meant, give --format "
                            + format.name().toLowerCase(Locale.ROOT),
                    0);
        }
        pass.addSample(
                pass.lines().number(),
                reading.name(),
                reading.labels(),
                reading.family(),
                Instant.ofEpochMilli(millis),
                reading.value(),
                reading.exemplar()
                        .map(seen -> new Exemplar(seen.timeMillis().orElse(millis), seen.value(), seen.labels())));
    }

    private static ExpositionParser parser(InputFormat format) {
        return new ExpositionParser(format == InputFormat.OPENMETRICS ? Dialect.OPEN_METRICS : Dialect.PROMETHEUS);
    }
}
