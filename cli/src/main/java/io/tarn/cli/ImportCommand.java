package io.tarn.cli;

import io.tarn.cli.output.Printable;
import io.tarn.cli.output.ProgressBar;
import io.tarn.config.ConfigException;
import io.tarn.config.Durations;
import io.tarn.importer.Importer;
import io.tarn.importer.Observer;
import io.tarn.importer.Summary;
import io.tarn.importer.read.ReadOptions;
import io.tarn.importer.send.Listing;
import io.tarn.importer.send.Uploader;
import io.tarn.importer.send.Uploads;
import io.tarn.importer.text.Source;
import io.tarn.wire.BatchRules;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "import",
        description = "Backfills from OpenMetrics, Prometheus text, promtool's dumps, CSV and JSON-lines logs.",
        footer = "%nAll files are checked before anything is sent. Running it again adds nothing.")
final class ImportCommand extends Subcommand {
    @Parameters(paramLabel = "FILE", arity = "1..*", description = "Plain or gzipped. - is standard input.")
    private List<Path> files = List.of();

    @Mixin
    private ClientOptions client = new ClientOptions();

    @Mixin
    private ReadingOptions reading = new ReadingOptions();

    @Option(
            names = "--agent-id",
            paramLabel = "ID",
            description = "For a token that is bound to an agent (default: ${DEFAULT-VALUE}).")
    private String agentId = "import";

    @Option(
            names = "--retry-for",
            paramLabel = "DURATION",
            description = "How long to wait while ingest is away or busy (default: ${DEFAULT-VALUE}).")
    private String retryFor = "1m";

    @Option(names = "--dry-run", description = "Checks and sums up the files, and sends nothing.")
    private boolean dryRun;

    @Option(names = "--print", description = "As --dry-run, and prints each sample and log line as it would be stored.")
    private boolean print;

    @Override
    void run(PrintWriter out, PrintWriter err) throws IOException {
        boolean drawn = !print && ProgressBar.isStandardErrorATerminal();
        Display display = new Display(out, err, new ProgressBar(drawn ? err : new PrintWriter(Writer.nullWriter())));
        ReadOptions options = reading.toReadOptions();
        Importer importer = new Importer(options, checkedAgentId(), uploads(display), display);
        List<Source> sources = new ArrayList<>();
        try {
            for (Path file : files) {
                sources.add(file.toString().equals("-") ? Source.copyOf("standard input", System.in) : Source.of(file));
            }
            Instant now = Instant.now();
            conclude(importer.run(sources, now), now, display);
        } finally {
            display.bar().erase();
            for (Source source : sources) {
                source.close();
            }
        }
    }

    private Uploads uploads(Display display) {
        if (print || dryRun) {
            return print ? new Listing(display::result) : Uploads.NOWHERE;
        }
        Duration patience = Durations.parse(retryFor)
                .orElseThrow(() -> new ConfigException("--retry-for must be a duration such as 30s or 10m"));
        return new Uploader(client.ingest(), patience, display::note);
    }

    private String checkedAgentId() {
        if (!BatchRules.isId(agentId)) {
            throw new ConfigException("--agent-id must be " + BatchRules.ID_RULE);
        }
        return agentId;
    }

    private void conclude(Summary summary, Instant now, Display display) {
        if (summary.outlivesDefaultRetention(now)) {
            display.note(
                    "some of this is older than 30 days. Unless [retention] keeps it longer, maintenance will remove "
                            + (summary.logs() == 0 ? "" : "such log lines" + (summary.samples() == 0 ? "" : ", and "))
                            + (summary.samples() == 0 ? "" : "such samples once it has rolled them up"));
        }
        if (print || dryRun) {
            display.result("Would import " + summary.amounts() + ". Nothing was sent.");
        } else {
            display.result("Imported " + summary.amounts() + ". SQL sees them after \"tarn flush\""
                    + (summary.samples() == 0 ? "." : "; \"tarn maintain\" then rolls the samples up."));
        }
    }

    private record Display(PrintWriter out, PrintWriter err, ProgressBar bar) implements Observer {
        @Override
        public void progress(String activity, double fraction) {
            bar.show(activity, fraction);
        }

        @Override
        public void note(String text) {
            bar.erase();
            err.println("tarn: " + Printable.of(text));
        }

        @Override
        public void result(String text) {
            bar.erase();
            out.println(Printable.of(text));
        }
    }
}
