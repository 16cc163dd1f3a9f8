package io.tarn.cli;

import com.fasterxml.jackson.databind.JsonNode;
import io.tarn.cli.output.Format;
import io.tarn.cli.output.RowWriter;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "maintain",
        description = "Compacts, rolls up, applies retention and tidies the tables, now, and waits.",
        footer =
                "%nIt covers every tenant. The same tasks also run on a schedule; past runs are in the table maintenance_runs.")
final class MaintainCommand extends Subcommand {
    @Mixin
    private ClientOptions client = new ClientOptions();

    @Option(names = "--dry-run", description = "Only says what would be rewritten and removed.")
    private boolean dryRun;

    @Option(names = "--timeout", paramLabel = "DURATION", description = "How long to wait (default: ${DEFAULT-VALUE}).")
    private String timeout = "1h";

    @Override
    void run(PrintWriter out, PrintWriter err) throws IOException, InterruptedException {
        JsonNode reports = client.gateway()
                .post("/admin/maintain", Map.of("timeout", timeout, "dry_run", Boolean.toString(dryRun)))
                .path("data");
        List<JsonNode> notable = reports.valueStream()
                .filter(report -> report.path("items").asLong() > 0
                        || !report.path("succeeded").asBoolean())
                .toList();
        if (notable.isEmpty()) {
            out.println("There is nothing to do.");
            return;
        }
        try (RowWriter rows = Format.TABLE.open(List.of("table", "task", "result"), out)) {
            for (JsonNode report : notable) {
                String failure = report.path("succeeded").asBoolean() ? "" : "failed: ";
                rows.write(List.of(
                        report.path("table").asText(),
                        report.path("task").asText(),
                        failure + report.path("detail").asText()));
            }
        }
        if (notable.stream().anyMatch(report -> !report.path("succeeded").asBoolean())) {
            throw new IOException("some tasks failed; Flink's log has the details");
        }
    }
}
