package io.tarn.agent.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tarn.config.ConfigException;
import io.tarn.wire.Labels;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AgentSettingsTest {
    @TempDir
    Path folder;

    private AgentSettings load(String toml) throws IOException {
        return AgentSettings.load(Optional.of(Files.writeString(folder.resolve("agent.toml"), toml)));
    }

    @Test
    void theSampleFileHasTheDefaultsAndEveryLineOfItCanBeSwitchedOn() throws IOException {
        String sample = Files.readString(Path.of("install/agent.toml"));
        AgentSettings defaults = AgentSettings.load(Optional.empty());
        assertThat(load(sample)).isEqualTo(defaults);
        assertThat(defaults.server().url()).hasToString("http://127.0.0.1:8059");

        AgentSettings all = load(sample.replaceAll("(?m)^# (\\[|\\w+ = )", "$1"));
        assertThat(all.host()).isEqualTo(defaults.host());
        assertThat(all.queueBytes()).isEqualTo(defaults.queueBytes());
        assertThat(all.hostLabels()).isEqualTo(Labels.of("env", "prod", "host", "web-1"));
        assertThat(all.server().tokenFile()).contains(folder.resolve("token"));
        assertThat(all.scrapes().get(0).rules()).hasSize(2);
        assertThat(all.logs().get(0).recordStart()).isPresent();
        assertThat(all.checks().get(0).below()).hasValue(0.1);
    }

    @Test
    void theUnitRunsTheJvmAsTheLauncherDoes() throws IOException {
        Matcher options = Pattern.compile("/usr/bin/java (.*) \\\\")
                .matcher(Files.readString(Path.of("install/tarn-agent.service")));
        assertThat(options.find()).isTrue();
        assertThat(Files.readString(Path.of("../bin/tarn"))).contains("'" + options.group(1) + "'");
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '§', textBlock = """
        [agent]|intervall = '1s'                       ; :2: unknown key agent.intervall
        agent.id = 'my host'                           ; :1: agent.id must be 1 to 255 visible ASCII
        agent.labels.le = '1'                          ; agent.labels cannot have a label named "le"
        server.url = 'tarn:8059'                       ; server.url must be like
        [[scrape]]|job = 'a'                           ; :1: scrape.url is missing
        [[scrape]]|job = 'a'|url = 'http://h/a'|[[scrape]]|job = 'a'|url = 'http://h:80/b' ; :6: scrape.url repeats that of an earlier table
        [[scrape]]|job = 'a'|url = 'http://h'|timeout = '1m' ; :4: scrape.timeout must be from 1ms to 15s
        [[scrape]]|job = 'a'|url = 'http://h'|[[scrape.rule]]|drop = '(' ; :5: scrape.rule.drop is wrong
        [[log]]|path = '/var/[log'                     ; :2: log.path is not a glob
        [[log]]|path = 'a'|format = 'xml'              ; :3: log.format must be one of auto, plain, json, logfmt
        [[log]]|path = 'a'|timezone = 'Mars'           ; :3: log.timezone must be like
        [[check]]|name = 'a'|metric = 'b'              ; check.above or below must be given
        [[check]]|name = 'a'|metric = 'b'|above = '5'  ; :4: check.above must be a number
        """)
    void aMistakeIsNamedWithItsLine(String toml, String message) {
        assertThatThrownBy(() -> load(toml.replace('|', '\n')))
                .isInstanceOf(ConfigException.class)
                .hasMessageContaining(message);
    }
}
