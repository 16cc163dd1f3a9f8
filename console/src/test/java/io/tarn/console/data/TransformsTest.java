package io.tarn.console.data;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarn.console.Rig;
import io.tarn.console.formula.Row;
import io.tarn.console.schema.Transform;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TransformsTest {
    private static final long NOW = 1_000_000;
    private static final List<Row> AGENTS = List.of(
            Row.EMPTY.with("agent", "a").with("host", "web").with("bytes", 10).with("last_upload", NOW - 120_000),
            Row.EMPTY.with("agent", "b").with("host", "db").with("last_upload", NOW - 120_001),
            Row.EMPTY.with("agent", "c").with("host", "web").with("bytes", 30).with("last_upload", NOW - 600_001),
            Row.EMPTY.with("agent", "d").with("bytes", 10));
    private static final List<Row> HOSTS = List.of(
            Row.EMPTY.with("host", "web").with("jobs", "first"),
            Row.EMPTY.with("host", "web").with("jobs", "second"));

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            { op = "filter", where = "bytes < 20" }                                  | agent     | a d
            { op = "sort", by = "bytes" }                                            | agent     | a d c b
            { op = "sort", by = "bytes", descending = true }                         | agent     | c a d b
            { op = "sort", by = "host" }, { op = "limit", rows = 2 }                 | agent     | b a
            { op = "limit", rows = 9 }                                               | agent     | a b c d
            { op = "compute", set = { bytes = "0", more = "bytes + 1" } }            | more      | 11.0 null 31.0 11.0
            { op = "group", by = ["host"], set.all = "sum(bytes)" }                  | all       | 40.0 null 10.0
            { op = "group", by = ["host"] }                                          | host      | web db null
            { op = "filter", where = "1 > 2" }, { op = "group", set.n = "count()" }  | n         | 0.0
            { op = "freshness", of = "last_upload" }                                 | freshness | fresh stale lost lost
            { op = "join", dataset = "hosts", set.job = "coalesce(jobs, 'none')" }   | job       | first none first none
            """)
    void give(String steps, String column, String cells) {
        String file = """
                id = "t"
                blocks = [{ id = "shell", type = "query_shell" }]
                datasets = [{ id = "hosts", source = "hosts" }, { id = "agents", source = "agents", transforms = [%s] }]
                """;
        Transforms transforms = new Transforms(new View(new Window(0, NOW), Map.of(), NOW), id -> HOSTS, () -> {});
        List<Row> rows = AGENTS;
        for (Transform step : Rig.dashboard("t", file.replace("%s", steps))
                .dataset("agents")
                .orElseThrow()
                .transforms()) {
            rows = transforms.apply(step, rows);
        }
        assertThat(rows.stream().map(row -> String.valueOf(row.get(column))).collect(Collectors.joining(" ")))
                .isEqualTo(cells);
    }
}
