package io.tarn.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "flush",
        description = "Waits until all that was acknowledged, for every tenant, is committed to the tables.",
        footer = "%nPromQL sees new data at once. SQL sees it after the next commit, so flush first.")
final class FlushCommand extends Subcommand {
    @Mixin
    private ClientOptions client = new ClientOptions();

    @Option(names = "--timeout", paramLabel = "DURATION", description = "How long to wait (default: ${DEFAULT-VALUE}).")
    private String timeout = "5m";

    @Override
    void run(PrintWriter out, PrintWriter err) throws IOException, InterruptedException {
        client.gateway().post("/admin/flush", Map.of("timeout", timeout));
        out.println("Everything acknowledged so far is committed.");
    }
}
