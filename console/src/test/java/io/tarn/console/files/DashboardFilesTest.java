package io.tarn.console.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tarn.config.ConfigException;
import io.tarn.console.Rig;
import io.tarn.console.schema.Block;
import io.tarn.console.schema.Dashboard;
import io.tarn.console.schema.Field;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DashboardFilesTest {
    private static final String SITE = """
            id = "site"
            range = "1h"
            refresh = "30s"
            modes = [{ id = "a" }, { id = "b" }]
            variables = [
              { id = "host", kind = "host" },
              { id = "level", kind = "severity" },
            ]
            [[datasets]]
            id = "load"
            source = "promql"
            query = 'node_load1{$host}'
            transforms = [
              { op = "filter", where = "value > 0" },
              { op = "limit", rows = 5 },
            ]
            [[datasets]]
            id = "lines"
            source = "logs"
            severity = "$level"
            [[blocks]]
            id = "table"
            type = "table"
            dataset = "load"
            in_modes = ["a"]
            link = { dashboard = "host", set = { host = "{host}" } }
            columns = [
              { value = "host", link = { url = "https://wiki.example/{host}" } },
              { value = "value", unit = "percent", warn = 1, critical = 2 },
            ]
            [[blocks]]
            id = "lines"
            type = "log_table"
            dataset = "lines"
            """;

    private static List<String> ids(String... files) {
        return Rig.parse(files).stream().map(Dashboard::id).toList();
    }

    @Test
    void aNewTabFollowsTheBuiltInOnes() {
        assertThat(ids(SITE)).containsExactly("fleet", "host", "live", "logs", "health", "query", "usage", "site");
    }

    @Test
    void tabsAreHiddenGroupedAndReordered() {
        String changes = """
                dashboards = [
                  { id = "live", mode = "hide" },
                  { id = "site", mode = "reorder", order = 15 },
                  { id = "usage", mode = "group", group = "Billing" },
                ]
                """;
        assertThat(ids(SITE, changes)).containsExactly("fleet", "site", "host", "logs", "health", "query", "usage");
        assertThat(Rig.dashboard("usage", SITE, changes).group()).isEqualTo("Billing");
    }

    @Test
    void anOverrideKeepsOnlyThePlace() {
        String override = SITE.replace("id = \"site\"", "id = \"live\"\nmode = \"override\"");
        assertThat(ids(override)).isEqualTo(ids());
        assertThat(Rig.dashboard("live", override).blocks())
                .extracting(Block::id)
                .containsExactly("table", "lines");
    }

    @Test
    void anExtensionAddsChangesAndHidesParts() {
        Dashboard fleet = Rig.dashboard("fleet", """
                id = "fleet"
                mode = "extend"
                datasets = [
                  { id = "heat", source = "promql", query = "node_hwmon_temp_celsius" },
                  { id = "hosts", mode = "extend", transforms = [{ op = "join", dataset = "heat", set = { heat = "value" } }] },
                ]
                blocks = [
                  { id = "hosts", mode = "extend", columns = [{ value = "heat" }] },
                  { id = "heat", type = "time_series", dataset = "heat", before = "cpu" },
                  { id = "memory", mode = "hide" },
                  { id = "cpu", mode = "override", type = "time_series", dataset = "cpu", title = "Busy" },
                ]
                """);
        assertThat(fleet.blocks())
                .extracting(Block::id)
                .containsExactly("figures", "hosts", "heat", "cpu", "agents", "queues");
        assertThat(fleet.blocks().get(1).fields())
                .extracting(Field::value)
                .startsWith("host")
                .endsWith("last_seen", "heat");
        assertThat(fleet.blocks().get(3).title()).isEqualTo("Busy");
    }

    @Test
    void anExtensionSetsSingleKeys() {
        String extension = """
                id = "fleet"
                mode = "extend"
                range = "6h"
                blocks = [{ id = "cpu", mode = "extend", width = 12 }]
                """;
        Dashboard fleet = Rig.dashboard("fleet", extension, "id = 'fleet'\nmode = 'extend'\ntitle = 'Ours'");
        assertThat(List.of(fleet.title(), fleet.range(), fleet.refresh())).containsExactly("Ours", "6h", "15s");
        assertThat(fleet.blocks().get(2)).extracting(Block::title, Block::width).containsExactly("CPU", 12);
        assertThatThrownBy(() -> ids(extension.replace("width", "wide")))
                .hasMessageStartingWith("1.toml:4: unknown key blocks.wide");
        assertThatThrownBy(() -> ids(extension.replace("range", "span")))
                .hasMessageStartingWith("1.toml:3: unknown key span");
    }

    @Test
    void aHiddenModeTakesItsPartsAlongButAHiddenDatasetDoesNot() {
        String extension = "id = 'fleet'\nmode = 'extend'\n";
        Dashboard fleet = Rig.dashboard("fleet", extension + "modes = [{ id = 'ingest', mode = 'hide' }]");
        assertThat(fleet.blocks()).extracting(Block::id).containsExactly("figures", "hosts", "cpu", "memory");
        assertThat(fleet.blocks().get(0).fields())
                .extracting(Field::title)
                .contains("Hosts")
                .doesNotContain("Senders");
        assertThatThrownBy(() -> ids(extension + "datasets = [{ id = 'load', mode = 'hide' }]"))
                .hasMessageStartingWith("1.toml:1: this change does not fit built-in fleet.toml:");
    }

    @Test
    void aFileOfCommentsChangesNothing() {
        assertThat(ids("", "# id = 'later'")).isEqualTo(ids());
    }

    @Test
    void aRepeatedIdNamesBothPlaces() {
        assertThatThrownBy(() -> ids(SITE, "\n\n" + SITE))
                .hasMessageStartingWith("2.toml:3:")
                .hasMessageContaining("repeats the dashboard site of 1.toml:1");
        assertThatThrownBy(() -> ids("id = 'fleet'"))
                .hasMessageContainingAll("1.toml:1:", "built-in fleet.toml", "give this a mode");
    }

    @Test
    void aFileThatALaterOneOverridesIsCheckedToo() {
        assertThatThrownBy(() -> ids(SITE.replace("rows = 5", "rows = 0"), "mode = 'override'\n" + SITE))
                .hasMessageStartingWith("1.toml:15:");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            id = "site"          | id = "../site"            | 1  | small letters
            range = "1h"         | version = 2               | 2  | newer than this release
            range = "1h"         | mode = "merge"            | 2  | override
            range = "1h"         | mode = "extend"           | 1  | which is no dashboard so far
            range = "1h"         | range = "soon"            | 2  | a duration from 1m
            range = "1h"         | script = "alert(1)"       | 2  | script
            refresh = "30s"      | refresh = "1s"            | 3  | live, off or a duration from 5s
            { id = "b" }         | { id = "a" }              | 4  | repeats the mode a
            id = "level"         | id = "from"               | 7  | may not be any of
            kind = "severity"    | kind = "colour"           | 7  | severity
            source = "promql"    | source = "sql"            | 11 | promql
            {$host}              | {$hots}                   | 12 | which is no variable; there are host, level
            {$host}              | {host="$host"}            | 12 | within quotes
            {$host}              | {level=$level}            | 12 | All would match nothing
            value > 0            | value                     | 14 | must be a condition
            value > 0            | valeu > 0                 | 14 | there is no column valeu
            op = "limit", rows = 5 | op = "limit"            | 15 | rows
            op = "limit", rows = 5 | op = "join", dataset = "load", set.a = "1" | 15 | depend on itself
            "$level"             | "loud"                    | 20 | which is no severity
            type = "table"       | type = "html"             | 23 | kpi_strip
            in_modes = ["a"]     | in_modes = ["c"]          | 25 | which is no mode
            in_modes = ["a"]     | stacked = true            | 25 | stacked
            dashboard = "host"   | dashboard = "hosts"       | 26 | which is no dashboard
            { host = "{host}" }  | { who = "{host}" }        | 26 | which is no variable of host
            { host = "{host}" }  | { host = "{points}" }     | 26 | which is a series
            https://wiki.example/ | javascript:              | 28 | must be like
            wiki.example/{host}  | {host}/wiki               | 28 | only after the server
            "percent"            | "ago"                     | 29 | does not fit a number
            critical = 2         | critical = 0              | 29 | may not be below warn
            critical = 2         | colour = "red"            | 29 | colour
            dataset = "lines"    | dataset = "load"          | 34 | must have the source logs
            """)
    void aMistakeIsRefusedWithItsLine(String sound, String wrong, int line, String message) {
        assertThat(SITE).containsOnlyOnce(sound);
        assertThatThrownBy(() -> ids(SITE.replace(sound, wrong)))
                .isInstanceOf(ConfigException.class)
                .hasMessageStartingWith("1.toml:" + line + ":")
                .hasMessageContaining(message);
    }
}
