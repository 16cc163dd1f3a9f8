package io.tarn.cli;

import io.tarn.cli.demo.Demo;
import io.tarn.cli.stack.Installation;
import io.tarn.cli.stack.LocalStack;
import io.tarn.cli.stack.Part;
import io.tarn.cli.stack.Ports;
import io.tarn.config.IngestSettings;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "up",
        description = "Runs Kafka, S3, Flink, Trino, ingest and the gateway on this machine, until Ctrl-C.",
        footer = "%nIt takes eight ports on 127.0.0.1: N for ingest, N+1 the gateway, N+2 Trino, N+3 Flink's UI.")
final class UpCommand extends Subcommand {
    @Option(
            names = "--data",
            paramLabel = "DIR",
            description = "Where data and logs are kept (default: ${DEFAULT-VALUE}).")
    private Path data = Installation.current().defaultData();

    @Option(
            names = "--config",
            paramLabel = "FILE",
            description = "A TOML file of settings. May be repeated; the last to set a key decides.")
    private List<Path> configs = new ArrayList<>();

    @Option(
            names = "--outside",
            paramLabel = "PART",
            split = ",",
            description = "Uses your own, as --config names it, for any of: ${COMPLETION-CANDIDATES}.")
    private Set<Part> outside = EnumSet.noneOf(Part.class);

    @Option(names = "--port", paramLabel = "N", description = "The first port (default: ${DEFAULT-VALUE}).")
    private int port = IngestSettings.DEFAULT_PORT;

    @Option(
            names = "--demo",
            description =
                    "Adds three hours of history and live traffic from a made-up fleet, with the settings in examples/.")
    private boolean demo;

    @Override
    void run(PrintWriter out, PrintWriter err) throws IOException, InterruptedException {
        Ports ports = new Ports(port);
        Installation installation = Installation.current();
        List<Path> files = new ArrayList<>(demo ? installation.examples() : List.of());
        files.addAll(configs);
        try (LocalStack stack = new LocalStack(installation, data, files, ports, outside, out)) {
            Runtime.getRuntime().addShutdownHook(new Thread(stack::stopOnSignal, "stop"));
            Demo fleet = new Demo(Ports.url(ports.ingest()), stack.folder().resolve("demo-progress"), out);
            stack.start(demo ? fleet::start : () -> {});
            printWelcome(out, ports, stack.folder());
            stack.awaitFailure();
        }
    }

    private void printWelcome(PrintWriter out, Ports ports, Path folder) {
        String portOption = port == IngestSettings.DEFAULT_PORT ? "" : " --port " + port;
        out.println();
        out.println("Tarn is ready.");
        out.println("  Console       " + Ports.url(ports.gateway()) + "/");
        out.println("  Remote write  " + Ports.url(ports.ingest()) + "/api/v1/write");
        out.println(
                "  Gateway       " + Ports.url(ports.gateway()) + "  (a Prometheus or Loki data source for Grafana)");
        if (!outside.contains(Part.TRINO)) {
            out.println("  Trino         " + Ports.url(ports.trino()) + "  (any user name; schema tarn.telemetry)");
        }
        if (!outside.contains(Part.FLINK)) {
            out.println("  Flink         " + Ports.url(ports.flink()));
        }
        out.println("  Logs          " + folder.resolve("logs"));
        out.println();
        out.println(demo ? "Try:" : "Send it some data, or start it with --demo. Then try:");
        out.println("  bin/tarn query 'sum by (mode) (rate(node_cpu_seconds_total[1m]))'" + portOption);
        out.println(
                "  bin/tarn sql 'SELECT metric, count(*) AS samples FROM metrics GROUP BY 1 ORDER BY 1'" + portOption);
        out.println("Ctrl-C stops it.");
    }
}
