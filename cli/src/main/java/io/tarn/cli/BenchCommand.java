package io.tarn.cli;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.tarn.bench.Benchmark;
import io.tarn.bench.Figure;
import io.tarn.bench.Row;
import io.tarn.bench.Size;
import io.tarn.cli.output.Format;
import io.tarn.cli.output.RowWriter;
import io.tarn.cli.stack.Folders;
import io.tarn.cli.stack.Installation;
import io.tarn.cli.stack.Ports;
import io.tarn.config.ConfigException;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "bench",
        description = "Measures Tarn beside Prometheus and VictoriaMetrics, on the same data.",
        footer =
                "%nIt starts all three itself, on ten ports of 127.0.0.1, and fails if Tarn's answers differ from Prometheus's.")
final class BenchCommand extends Subcommand {
    @Option(
            names = "--quick",
            description = "A small size that takes a few minutes. The targets are meant for the full one.")
    private boolean quick;

    @Option(
            names = "--only",
            split = ",",
            paramLabel = "NAME",
            description = "Some of the scenarios: day, month, ingest, week, memory, logs.")
    private @Nullable Set<Benchmark.Scenario> only;

    @Option(names = "--format", paramLabel = "FORMAT", description = "table, csv or json (default: table).")
    private Format format = Format.TABLE;

    @Option(names = "--json", paramLabel = "FILE", description = "Writes the JSON to this file as well.")
    private @Nullable Path json;

    @Option(
            names = "--data",
            paramLabel = "DIR",
            description = "An empty folder to work in, and keep (default: a temporary one).")
    private @Nullable Path data;

    @Option(names = "--port", paramLabel = "N", description = "The first port (default: ${DEFAULT-VALUE}).")
    private int port = 8159;

    @Override
    void run(PrintWriter out, PrintWriter err) throws IOException, InterruptedException {
        int firstPort = new Ports(port).ingest();
        if (json != null
                && (Files.isDirectory(json)
                        || !Files.isWritable(
                                requireNonNull(json.toAbsolutePath().getParent())))) {
            throw new ConfigException("--json " + json + " cannot be written");
        }
        // A server that is there already would answer in place of ours, and be filled with made-up data.
        new Ports(firstPort).checkFree();
        Ports.checkFree(firstPort + Benchmark.PROMETHEUS_OFFSET, "Prometheus");
        Ports.checkFree(firstPort + Benchmark.VICTORIA_OFFSET, "VictoriaMetrics");
        Path folder = emptyFolder();
        err.println("Working in " + folder);
        Benchmark.Report report = new Benchmark(
                        Installation.current().launcher(),
                        folder,
                        firstPort,
                        quick ? Size.QUICK : Size.FULL,
                        err::println)
                .run(only == null ? EnumSet.allOf(Benchmark.Scenario.class) : only);
        String document = new ObjectMapper().writerWithDefaultPrettyPrinter().writeValueAsString(report);
        if (format == Format.JSON) {
            out.println(document);
        } else {
            print(report, out);
        }
        if (json != null) {
            Files.writeString(json, document + "\n");
        }
        err.println(report.agreedPoints() + " points agreed with Prometheus, on " + report.machine());
        if (data == null) {
            Folders.delete(folder);
        }
    }

    private Path emptyFolder() throws IOException {
        if (data == null) {
            return Files.createTempDirectory("tarn-bench");
        }
        if (Files.exists(data) && !Arrays.equals(data.toFile().list(), new String[0])) {
            throw new ConfigException("--data " + data + " must be an empty folder, or a new one");
        }
        return Files.createDirectories(data).toAbsolutePath();
    }

    private void print(Benchmark.Report report, PrintWriter out) throws IOException {
        try (RowWriter rows = format.open(
                List.of("work", "unit", "Tarn", "Prometheus", "VictoriaMetrics", "ratio", "target", "met"), out)) {
            for (Row row : report.rows()) {
                rows.write(List.of(
                        row.work(),
                        row.unit(),
                        row.tarn().toString(),
                        Objects.toString(row.prometheus(), ""),
                        Objects.toString(row.victoriaMetrics(), ""),
                        row.ratio() == null ? "" : Figure.text(row.ratio()),
                        row.target(),
                        row.met() == null ? "" : row.met() ? "yes" : "NO"));
            }
        }
    }
}
