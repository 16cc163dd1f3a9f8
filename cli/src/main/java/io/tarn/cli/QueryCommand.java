package io.tarn.cli;

import com.fasterxml.jackson.databind.JsonNode;
import io.tarn.cli.output.Format;
import io.tarn.cli.output.Printable;
import io.tarn.cli.output.RowWriter;
import io.tarn.cli.output.Warnings;
import io.tarn.wire.Labels;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "query",
        description = "Runs PromQL on the gateway.",
        footer = {
            "%nExamples:",
            "  tarn query 'sum by (mode) (rate(node_cpu_seconds_total[1m]))'",
            "  tarn query 'node_load1' --start 1h --step 5m --format csv"
        })
final class QueryCommand extends Subcommand {
    @Mixin
    private PromqlOptions promql = new PromqlOptions();

    @Mixin
    private ClientOptions client = new ClientOptions();

    @Option(
            names = "--format",
            paramLabel = "FORMAT",
            description = "table (default), csv, or json for the API's own answer.")
    private Format format = Format.TABLE;

    @Override
    void run(PrintWriter out, PrintWriter err) throws IOException, InterruptedException {
        JsonNode answer =
                client.gateway().post(promql.isRange() ? "/api/v1/query_range" : "/api/v1/query", promql.parameters());
        if (format == Format.JSON) {
            out.println(answer);
            return;
        }
        Warnings.print(answer, err);
        answer.path("infos").forEach(info -> err.println("note: " + Printable.of(info.asText())));
        JsonNode result = answer.path("data").path("result");
        String type = answer.path("data").path("resultType").asText();
        try (RowWriter rows = format.open(List.of("series", "time", "value"), out)) {
            if (type.equals("scalar") || type.equals("string")) {
                write(rows, type, result);
                return;
            }
            for (JsonNode series : result) {
                String name = seriesName(series.path("metric"));
                for (JsonNode point : series.has("values") ? series.path("values") : List.of(series.path("value"))) {
                    write(rows, name, point);
                }
            }
        }
    }

    private static void write(RowWriter rows, String series, JsonNode point) throws IOException {
        Instant time = Instant.ofEpochMilli(Math.round(point.path(0).asDouble() * 1000));
        rows.write(List.of(series, time.toString(), point.path(1).asText()));
    }

    private static String seriesName(JsonNode metric) {
        Map<String, String> pairs = new HashMap<>();
        metric.properties()
                .forEach(label -> pairs.put(label.getKey(), label.getValue().asText()));
        Labels labels = Labels.of(pairs);
        return labels.get(Labels.METRIC_NAME) + labels.without(Labels.METRIC_NAME);
    }
}
