package io.tarn.importer.read;

import io.tarn.formats.exposition.Dialect;
import io.tarn.formats.exposition.ExpositionParser;
import io.tarn.formats.exposition.Reading;
import io.tarn.importer.text.Lines;
import io.tarn.importer.values.Cells;
import java.io.IOException;
import java.text.ParseException;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.regex.Pattern;

/** Tells a file's format from its first lines. Its name plays no part. */
final class FormatDetection {
    private static final Pattern JSON_OBJECT = Pattern.compile("\\{\\s*(?:\"[^\"]*\"\\s*:|}$)");
    private static final Pattern JSON_DOCUMENT = Pattern.compile("\\[\\s*(?:\\{|$)|\\{$");
    private static final Pattern DUMP = Pattern.compile("\\{(?:.*, ?)?__name__=\"");

    private final String file;
    private Optional<InputFormat> exposition = Optional.empty();
    private boolean untimedSamples;
    private Optional<String> hint = Optional.empty();

    FormatDetection(String file) {
        this.file = file;
    }

    InputFormat detect(Lines lines) throws IOException {
        int seen = 0;
        while (seen <= CsvHeader.WITHIN_LINES) {
            try {
                String line = lines.next();
                if (line == null) {
                    break;
                }
                String text = Cells.strip(line);
                Optional<InputFormat> format =
                        text.isEmpty() ? Optional.empty() : settledBy(line, text, lines.number());
                if (format.isPresent()) {
                    return format.get();
                }
                seen += text.isEmpty() || text.startsWith("#") ? 0 : 1;
            } catch (ParseException e) {
                seen++;
                hint(lines.number(), String.valueOf(e.getMessage()));
            }
        }
        if (exposition.isPresent() || seen == 0 || (untimedSamples && hint.isEmpty())) {
            return exposition.orElse(InputFormat.PROMETHEUS);
        }
        throw new IOException(hint.orElse(file + ":1: found no samples, no JSON objects, and not " + CsvHeader.WANTED
                + "; with --format, the error says what a line lacks"));
    }

    /** A title such as "Week 12 2024" reads as a sample, so a sample settles nothing while a header may follow. */
    private Optional<InputFormat> settledBy(String line, String text, long number) throws IOException {
        if (JSON_OBJECT.matcher(text).lookingAt()) {
            return Optional.of(InputFormat.JSONL);
        }
        if (JSON_DOCUMENT.matcher(text).lookingAt()) {
            throw new IOException(file + ":" + number + ": this is a JSON document, and logs need one object on each"
                    + " line; pipe it through jq -c '.[]' for an array, or jq -c . for indented objects");
        }
        if (DUMP.matcher(text).lookingAt()) {
            return Optional.of(InputFormat.DUMP);
        }
        if (CsvHeader.of(line).isPresent()) {
            return Optional.of(InputFormat.CSV);
        }
        CsvHeader.lackingIn(line).ifPresent(column -> hint(number, "the header has no column named " + column));
        if (exposition.isEmpty()) {
            sample(text).ifPresent(this::learnFrom);
        }
        return Optional.empty();
    }

    private void learnFrom(Reading reading) {
        OptionalLong asSeconds = reading.timeMillis();
        if (asSeconds.isEmpty()) {
            untimedSamples = true;
        } else {
            boolean inMillis = asSeconds.getAsLong() / 1000 >= SampleLines.LEAST_LIKELY_MILLIS;
            exposition = Optional.of(inMillis ? InputFormat.PROMETHEUS : InputFormat.OPENMETRICS);
        }
    }

    private void hint(long number, String cause) {
        hint = hint.or(() -> Optional.of(file + ":" + number + ": " + cause));
    }

    private static Optional<Reading> sample(String text) {
        try {
            return new ExpositionParser(Dialect.OPEN_METRICS).parse(text);
        } catch (ParseException e) {
            return Optional.empty();
        }
    }
}
