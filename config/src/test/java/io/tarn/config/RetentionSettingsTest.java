package io.tarn.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RetentionSettingsTest {
    @TempDir
    Path folder;

    private TarnConfig load(String text) throws IOException {
        return TarnConfig.load(List.of(Files.writeString(folder.resolve("t.toml"), text.replace(";", "\n"))));
    }

    @Test
    void anOverrideInheritsWhatItDoesNotSet() throws IOException {
        List<RetentionSettings.Rule> rules =
                load("[retention];logs = '1w';[[retention.override]];tenant = 'dev-*';rollup_1h = '1y'")
                        .retention()
                        .rules();
        assertThat(rules).map(rule -> rule.scope().tenant().pattern()).containsExactly("dev-*", "*");
        assertThat(rules.get(0).keep())
                .containsAllEntriesOf(Map.of(
                        Retained.SAMPLES,
                        Duration.ofDays(30),
                        Retained.ROLLUP_1M,
                        Duration.ofDays(90),
                        Retained.ROLLUP_5M,
                        Duration.ofDays(180),
                        Retained.ROLLUP_1H,
                        Duration.ofDays(365),
                        Retained.ROLLUP_1D,
                        RetentionSettings.FOREVER,
                        Retained.LOGS,
                        Duration.ofDays(7)));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '#', quoteCharacter = '`', textBlock = """
            retention.samples = '30m'                         # t.toml:1: retention.samples must be "forever", or a day or more
            retention.samples = 30                            # retention.samples must be a string
            [[retention.override]];samples = '1d'             # tenant or metric must say
            [[retention.override]];metric = 'node_.*'         # t.toml:2: retention.override.metric must be a name
            [[retention.override]];metric = 'a';logs = '1d'   # t.toml:3: retention.override.logs cannot be set for a metric
            [[retention.override]];tenant = 'a';raw = '1d'    # unknown key retention.override.raw
            rollups.tiers = ['10m']                           # rollups.tiers may list only 1m, 5m, 1h, 1d
            rollups.tiers = [1]                               # must be a list of strings
            """)
    void aMistakeIsNamed(String text, String message) {
        assertThatThrownBy(() -> load(text)).hasMessageContaining(message);
    }

    @ParameterizedTest
    @CsvSource({
        "a,a,true",
        "a,ab,false",
        "*,'',true",
        "a*a,a,false",
        "a*a,aa,true",
        "*b*b*,abab,true",
        "*b*b*,ab,false",
        "a.b,axb,false"
    })
    void aStarIsAnyText(String pattern, String name, boolean matches) {
        assertThat(new Glob(pattern).matches(name)).isEqualTo(matches);
    }
}
