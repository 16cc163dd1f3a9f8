package io.tarn.console.grafana;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.tarn.console.Rig;
import io.tarn.console.schema.Dashboard;
import java.util.HashSet;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GrafanaExportTest {
    @Test
    void metricPanelsAreKeptAndTheRestIsListed() {
        JsonNode export = GrafanaExport.of(Rig.dashboard("t", """
                id = "t"
                range = "1h30m"
                variables = [{ id = "host", kind = "host" }, { id = "unused", kind = "text" }]
                datasets = [
                  { id = "up", source = "promql", query = 'rate(m{$host}[$__rate_interval]) # why', labels = ["job"] },
                  { id = "few", source = "dataset", from = "up" },
                  { id = "lines", source = "logs" },
                ]
                [[blocks]]
                id = "chart"
                type = "time_series"
                dataset = "up"
                legend = "{job} at {host}"
                unit = "percent"
                warn = 0.5
                critical = 0.1
                below = true
                [[blocks]]
                id = "strip"
                type = "kpi_strip"
                dataset = "up"
                kpis = [{ value = "p95(value)" }, { title = "Peak", value = "max(max(points))" }]
                [[blocks]]
                id = "few"
                type = "time_series"
                dataset = "few"
                [[blocks]]
                id = "lines"
                type = "log_table"
                dataset = "lines"
                """));
        JsonNode json = export.path("dashboard");
        assertThat(json.findValuesAsText("expr"))
                .containsExactly(
                        "rate(m{host=~\"$host\"}[$__rate_interval]) # why",
                        "quantile(0.95, rate(m{host=~\"$host\"}[$__rate_interval]) # why\n)");
        assertThat(json.at("/time/from").asText()).isEqualTo("now-5400s");
        assertThat(json.at("/templating/list").findValuesAsText("name")).containsExactly("tarn_source", "host");
        assertThat(json.at("/panels/0/targets/0/legendFormat").asText()).isEqualTo("{{job}} at {{host}}");
        assertThat(json.at("/panels/0/fieldConfig/defaults/unit").asText()).isEqualTo("percentunit");
        assertThat(json.at("/panels/0/fieldConfig/defaults/thresholds/steps").toString())
                .isEqualTo(
                        "[{\"color\":\"red\",\"value\":null},{\"color\":\"orange\",\"value\":0.1},{\"color\":\"green\",\"value\":0.5}]");
        assertThat(export.path("left_out"))
                .extracting(JsonNode::asText)
                .containsExactly(
                        "strip, Peak: PromQL has no counterpart of max(max(points))",
                        "few: the dataset few is not PromQL",
                        "lines: a block of the type log_table is no metric panel");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            op = "compute", set.other = "value"   | 1
            op = "sort", by = "value"             | 1
            op = "compute", set.host = "name"     | 0
            op = "limit", rows = 3                | 0
            op = "group", by = ["host"], set.points = "max(points)" | 1
            op = "group", by = ["host"], set.points = "sum(points)" | 0
            """)
    void aChartIsKeptUnlessATransformChangesIt(String transform, int panels) {
        assertThat(GrafanaExport.of(Rig.dashboard("t", """
                id = "t"
                datasets = [{ id = "up", source = "promql", query = "up", transforms = [{ %s }] }]
                blocks = [{ id = "up", type = "time_series", dataset = "up", legend = "{host}" }]
                """.formatted(transform)))
                        .at("/dashboard/panels"))
                .hasSize(panels);
    }

    @Test
    void builtInPanelsDoNotOverlap() {
        int panels = 0;
        for (Dashboard dashboard : Rig.parse()) {
            Set<Integer> taken = new HashSet<>();
            for (JsonNode place : GrafanaExport.of(dashboard).findValues("gridPos")) {
                int width = place.path("w").asInt();
                assertThat(place.path("x").asInt() + width).isLessThanOrEqualTo(24);
                for (int cell = 0; cell < width * place.path("h").asInt(); cell++) {
                    int row = place.path("y").asInt() + cell / width;
                    assertThat(taken.add(24 * row + place.path("x").asInt() + cell % width))
                            .as(dashboard.id())
                            .isTrue();
                }
                panels++;
            }
        }
        assertThat(panels).isGreaterThan(20);
    }
}
