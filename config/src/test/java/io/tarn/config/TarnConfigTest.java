package io.tarn.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tarn.wire.Limits;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TarnConfigTest {
    @TempDir
    Path folder;

    private Path file(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    @Test
    void theLastFileToSetAKeyDecides() throws Exception {
        TarnConfig config = TarnConfig.load(
                List.of(
                        file(
                                "a.toml",
                                "[kafka]\ntopic = 'a'\npartitions = 9\n[kafka.properties]\nsecurity.protocol = 'SSL'"),
                        file(
                                "b.toml",
                                "kafka.topic = 'b'\ningest.tokens_file = 'tokens.toml'\nretention.enabled = false\ntail.window = '1h30m'")));
        assertThat(config.kafka().topic()).isEqualTo("b");
        assertThat(config.kafka().partitions()).isEqualTo(9);
        assertThat(config.kafka().clientProperties()).containsEntry("security.protocol", "SSL");
        assertThat(config.ingest().listener().tokensFile()).contains(folder.resolve("tokens.toml"));
        assertThat(config.retention().enabled()).isFalse();
        assertThat(config.tail().window()).isEqualTo(Duration.ofMinutes(90));
        assertThat(config.limits()).isEqualTo(Limits.DEFAULT);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            [limits]\\nframe_byte = 1           | :2: unknown key limits.frame_byte; known here: alerts_per_batch
            \\n\\n[retension]                    | :3: unknown key retension
            [limits]\\nframe_bytes = '8M'       | :2: limits.frame_bytes must be a whole number
            limits.frame_bytes = 0              | :1: limits.frame_bytes must be from 1 to 33554432
            job.dedupe_horizon = '1d'           | :1: job.dedupe_horizon must be from 7d
            tail.window = '5 min'               | :1: tail.window must be a duration
            ingest.listen = '8059'              | :1: ingest.listen must be host:port
            trino.url = 'localhost:8080'        | :1: trino.url must be like
            maintenance.schedule = 'hourly'     | :1: maintenance.schedule must be a cron expression
            maintenance.schedule = '0 0 30 2 *' | :1: maintenance.schedule must be a cron expression
            kafka = 3                           | :1: kafka must be a table
            s3.access_key_file = 'key'          | :1: s3.secret_key_file is missing
            [kafka]\\ntopic = 'a'\\ntopic = 'b'  | :3:
            """)
    void aMistakeIsNamedWithItsLine(String text, String message) throws Exception {
        Path file = file("tarn.toml", text.replace("\\n", "\n"));
        assertThatThrownBy(() -> TarnConfig.load(List.of(file)))
                .isInstanceOf(ConfigException.class)
                .hasMessageStartingWith(file + message);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void aFileSavedOnWindowsReadsTheSame(String charset) throws Exception {
        Path file = Files.writeString(
                folder.resolve("w.toml"), "\uFEFF# Größe\r\n[trino]\r\nuser = 'zoë'\r\n", Charset.forName(charset));
        assertThat(TarnConfig.load(List.of(file)).trino().user()).isEqualTo("zoë");
    }

    @Test
    void aCodePageIsRefusedRatherThanGuessed() throws Exception {
        Path file = Files.writeString(folder.resolve("w.toml"), "[trino]\nuser = 'zoë'\n", StandardCharsets.ISO_8859_1);
        assertThatThrownBy(() -> TarnConfig.load(List.of(file)))
                .hasMessage(file + ":2: not valid UTF-8; save the file as UTF-8");
    }

    @Test
    void aSecretIsTrimmedAndMayNotBeEmpty() throws Exception {
        assertThat(TextFiles.readSecret(file("key", "\uFEFF s3cr3t\r\n"))).isEqualTo("s3cr3t");
        assertThatThrownBy(() -> TextFiles.readSecret(file("key", "\n"))).hasMessageContaining("the file is empty");
    }

    @Test
    void durationsReadBackAsWritten() {
        assertThat(Stream.of("1ms", "1h30m", "400d1s")
                        .map(text -> Durations.format(Durations.parse(text).orElseThrow())))
                .containsExactly("1ms", "1h30m", "400d1s");
        assertThat(Stream.of("", "1", "30m1h", "1.5h", "-1s", "999999999999999y")
                        .map(Durations::parse))
                .allMatch(Optional::isEmpty);
    }
}
