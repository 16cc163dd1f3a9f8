package io.tarn.importer;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tarn.importer.text.Source;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** A file gives the same result however it was saved. */
class SavedFilesTest {
    private static final String CSV = "time,metric,value,city\n2024-01-02T03:04:05Z,rain,1.5,Zürich – Süd\n";

    static Stream<String> files() {
        return Stream.of(
                CSV,
                "# TYPE rain gauge\nrain{city=\"Zürich\"} 1.5 1704164645000\n",
                "rain{city=\"São João\"} 1.5 1704164645\n# EOF\n",
                "{__name__=\"rain\", city=\"Zürich\"} 1.5 1704164645000\n",
                "{\"time\":\"2024-01-02T03:04:05Z\",\"city\":\"“Zürich” 5 € 3 °C\"}\n");
    }

    private static byte[] gzip(byte[] bytes) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(packed)) {
            out.write(bytes);
        }
        return packed.toByteArray();
    }

    @ParameterizedTest
    @MethodSource("files")
    void encodingsAndLineEndsDoNotMatter(String clean) throws IOException {
        List<String> expected = new Trial().run(clean);
        assertThat(expected).singleElement().asString().startsWith("2024-01-02T03:04:05Z");
        String marked = "\uFEFF" + clean;
        for (byte[] saved : List.of(
                marked.getBytes(UTF_8),
                marked.getBytes(UTF_16LE),
                marked.getBytes(UTF_16BE),
                marked.getBytes(Charset.forName("UTF-32LE")),
                clean.getBytes(UTF_16LE),
                clean.getBytes(UTF_16BE),
                clean.getBytes(Charset.forName("windows-1252")),
                clean.replace("\n", "\r\n").getBytes(UTF_8),
                clean.replace("\n", "\r").getBytes(UTF_8),
                clean.replace("\n", " \n\n \t\n").getBytes(UTF_8),
                clean.strip().getBytes(UTF_8),
                (clean + "\u001A").getBytes(UTF_8))) {
            assertThat(new Trial().run(saved)).isEqualTo(expected);
            assertThat(new Trial().run(gzip(saved))).isEqualTo(expected);
        }
    }

    @ParameterizedTest
    @MethodSource("files")
    void filesMayBeJoined(String clean) throws IOException {
        ByteArrayOutputStream joined = new ByteArrayOutputStream();
        joined.write(gzip(clean.getBytes(UTF_8)));
        joined.write(gzip(("\uFEFF" + clean).getBytes(UTF_8)));
        assertThat(new Trial().run(joined.toByteArray())).hasSize(2);
    }

    @ParameterizedTest
    @CsvSource({"windows-1251, Москва", "windows-1250, Białystok", "windows-1253, Αθήνα", "shift_jis, 東京都", "gbk, 北京"})
    void anotherCodePageMustBeNamed(String codePage, String city) throws IOException {
        byte[] saved = CSV.replace("Zürich – Süd", city).getBytes(Charset.forName(codePage));
        assertThat(new Trial().refusal(saved)).startsWith("f:2: ").contains("--encoding");
        Trial named = new Trial();
        named.encoding = Charset.forName(codePage);
        assertThat(named.run(saved)).singleElement().asString().contains(city);
    }

    @Test
    void utf8WithAStrayByteIsNotTakenForACodePage() throws IOException {
        ByteArrayOutputStream mixed = new ByteArrayOutputStream();
        mixed.write(CSV.replace(" – Süd", "").getBytes(UTF_8));
        mixed.write("2024-01-03,rain,2,Köln\n".getBytes(Charset.forName("windows-1252")));
        assertThat(new Trial().refusal(mixed.toByteArray()))
                .startsWith("f:3: the line does not read as UTF-8, nor line 2 as Windows-1252");
        Trial named = new Trial();
        named.encoding = UTF_8;
        assertThat(named.refusal(mixed.toByteArray())).startsWith("f:3: the line is not valid UTF-8");
    }

    @Test
    void whatIsNoSoundTextIsNamed() throws IOException {
        byte[] packed = gzip(CSV.getBytes(UTF_8));
        assertThat(new Trial().refusal(Arrays.copyOf(packed, packed.length - 9)))
                .contains("damaged or cut short");
        assertThat(new Trial().refusal("PK\3\4rest")).contains("save it as CSV");
        assertThat(new Trial().refusal("")).contains("f: holds no samples", "nothing to import");
        assertThat(new Trial().refusal("Dear Ann,\nhow are you?")).contains("f:1: found no samples");
        assertThat(new Trial().refusal(CSV + "x".repeat(3 << 20) + "\n\0\n"))
                .contains("f:3: the line has more than 1048576 characters", "f:4: the line has a NUL");
    }

    @Test
    void oneWrongFileHoldsBackAll(@TempDir Path folder) throws IOException {
        Trial trial = new Trial();
        try (Source sound = Source.of(Files.writeString(folder.resolve("a"), CSV));
                Source wrong = Source.of(Files.writeString(folder.resolve("b"), CSV + "x,y,z,w"))) {
            assertThatThrownBy(() -> trial.run(List.of(sound, wrong))).hasMessageContaining("nothing was sent");
        }
        assertThat(trial.stored).isEmpty();
    }

    @Test
    void whatIsAppendedMeanwhileIsLeftForTheNextRun(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("a"), CSV);
        try (Source source = Source.of(file)) {
            Files.writeString(file, "2024-01-", StandardOpenOption.APPEND);
            assertThat(new Trial().run(List.of(source)).amounts()).isEqualTo("1 sample");
        }
    }
}
