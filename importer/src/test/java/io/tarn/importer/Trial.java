package io.tarn.importer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tarn.importer.read.InputFormat;
import io.tarn.importer.read.NanMeaning;
import io.tarn.importer.read.ReadOptions;
import io.tarn.importer.send.Listing;
import io.tarn.importer.send.Uploads;
import io.tarn.importer.text.Source;
import io.tarn.importer.values.DateOrder;
import io.tarn.importer.values.DecimalMark;
import io.tarn.wire.Labels;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** One import of some bytes, with the options that a test sets, and all that came of it. */
final class Trial implements Observer {
    static final Instant NOW = Instant.parse("2025-01-01T00:00:00Z");

    final List<String> notes = new ArrayList<>();
    final List<String> stored = new ArrayList<>();
    InputFormat format;
    Charset encoding;
    ZoneId zone = ZoneOffset.UTC;
    DateOrder dateOrder;
    DecimalMark decimalMark;
    NanMeaning nan;
    Labels labels = Labels.EMPTY;
    boolean skipWrongLines;
    Uploads uploads = new Listing(stored::add);

    List<String> run(String text) throws IOException {
        return run(text.getBytes(UTF_8));
    }

    List<String> run(byte[] bytes) throws IOException {
        try (Source source = Source.copyOf("f", new ByteArrayInputStream(bytes))) {
            run(List.of(source));
            return stored;
        }
    }

    Summary run(List<Source> sources) throws IOException {
        ReadOptions options = new ReadOptions(
                Optional.ofNullable(format),
                Optional.ofNullable(encoding),
                zone,
                Optional.ofNullable(dateOrder),
                Optional.ofNullable(decimalMark),
                Optional.empty(),
                Optional.ofNullable(nan),
                labels,
                skipWrongLines);
        return new Importer(options, "import", uploads, this).run(sources, NOW);
    }

    String refusal(String text) {
        return refusal(text.getBytes(UTF_8));
    }

    /** All that the user is told of an import that must fail before it sends anything. */
    String refusal(byte[] bytes) {
        assertThatThrownBy(() -> run(bytes))
                .isInstanceOf(IOException.class)
                .satisfies(failure -> notes.add(failure.getMessage()));
        assertThat(stored).isEmpty();
        return String.join("\n", notes);
    }

    @Override
    public void progress(String activity, double fraction) {
        assertThat(fraction).isBetween(0.0, 1.0);
    }

    @Override
    public void note(String text) {
        notes.add(text);
    }

    @Override
    public void result(String text) {
        assertThat(text).contains(", from ");
    }
}
