package io.tarn.cli;

import com.fasterxml.jackson.databind.JsonNode;
import io.tarn.cli.output.Printable;
import java.io.IOException;
import java.io.PrintWriter;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "explain",
        description = "Prints the plan of a PromQL query, and the SQL that it compiles to.",
        footer = {
            "%nThe output can be pasted into Trino. Example:",
            "  tarn explain 'sum(rate(node_cpu_seconds_total[5m]))' --start 3h"
        })
final class ExplainCommand extends Subcommand {
    @Mixin
    private PromqlOptions promql = new PromqlOptions();

    @Mixin
    private ClientOptions client = new ClientOptions();

    @Override
    void run(PrintWriter out, PrintWriter err) throws IOException, InterruptedException {
        JsonNode data =
                client.gateway().post("/api/v1/explain", promql.parameters()).path("data");
        // Comments, so that the whole output can be pasted into Trino.
        data.path("plan").asText().lines().forEach(line -> out.println("-- " + Printable.of(line)));
        for (JsonNode statement : data.path("sql")) {
            out.println();
            (statement.asText() + ";").lines().forEach(line -> out.println(Printable.of(line)));
        }
    }
}
