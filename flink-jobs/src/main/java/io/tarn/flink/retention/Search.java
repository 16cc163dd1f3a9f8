package io.tarn.flink.retention;

import io.tarn.flink.files.StoredFile;
import io.tarn.iceberg.state.Cutoffs;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * The last time that files were searched for rows that only some rules remove. It is kept in a property of the table, so
 * that a file is searched again only once another rule reaches it.
 *
 * @param sequenceNumber of the table then
 */
record Search(long sequenceNumber, Cutoffs cutoffs) {
    static final String PROPERTY = "tarn.retention-search";

    private static final Pattern FORM = Pattern.compile("1 (\\d{1,18}) (\\S+)");

    /** One that cannot be read only costs a search. */
    static Optional<Search> of(Map<String, String> tableProperties) {
        Matcher words = FORM.matcher(tableProperties.getOrDefault(PROPERTY, ""));
        try {
            return words.matches()
                    ? Optional.of(new Search(Long.parseLong(words.group(1)), Cutoffs.parse(words.group(2))))
                    : Optional.empty();
        } catch (IllegalArgumentException e) {
            return Optional.empty();
        }
    }

    String format() {
        return "1 " + sequenceNumber + " " + cutoffs.format();
    }

    /** Whether it has removed all that these cutoffs would, from a file whose partition ends then. */
    boolean hasCleared(StoredFile file, long endMillis, Cutoffs now) {
        return file.sequenceNumber() <= sequenceNumber
                && cutoffs.scopes().equals(now.scopes())
                && IntStream.range(0, now.entries().size())
                        .allMatch(rule -> endMillis > now.time(rule) || endMillis <= cutoffs.time(rule));
    }
}
