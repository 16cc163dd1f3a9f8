package io.tarn.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.tarn.cli.output.Printable;
import io.tarn.cli.output.Warnings;
import io.tarn.cli.stack.Installation;
import io.tarn.config.ConfigException;
import io.tarn.config.ConsoleSettings;
import io.tarn.config.TarnConfig;
import io.tarn.console.files.DashboardFiles;
import io.tarn.console.grafana.GrafanaExport;
import io.tarn.console.schema.Dashboard;
import io.tarn.gateway.datasets.Dashboards;
import io.tarn.wire.InvalidBatchException;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "dashboards",
        description = "Checks the console's dashboard files, or exports them to Grafana.",
        subcommands = {DashboardsCommand.Check.class, DashboardsCommand.Export.class})
final class DashboardsCommand {
    private DashboardsCommand() {}

    /** Which of a site's files are laid over the built-in dashboards. */
    static final class Site {
        @Parameters(
                paramLabel = "PATH",
                description =
                        "Dashboard files, or folders of them. With neither these nor --config, the local stack's folder is read.")
        private List<Path> places = new ArrayList<>();

        @Option(
                names = "--config",
                paramLabel = "FILE",
                description = "Reads the folders that a gateway with these settings would. May be repeated.")
        private List<Path> configs = new ArrayList<>();

        boolean isNamed() {
            return !places.isEmpty() || !configs.isEmpty();
        }

        List<Dashboard> read(PrintWriter out) {
            TarnConfig config = TarnConfig.load(configs);
            List<Path> all = new ArrayList<>(config.console().currentFolders());
            all.addAll(places);
            Path local = Installation.current().defaultData().resolve(ConsoleSettings.FOLDER);
            if (!isNamed() && Files.isDirectory(local)) {
                all.add(local);
            }
            DashboardFiles files = DashboardFiles.read(all);
            files.texts().keySet().forEach(file -> out.println("Read " + Printable.of(file.toString())));
            return files.parse(Dashboards.check(config.query()));
        }
    }

    @Command(name = "check", description = "Reads dashboard files as a gateway would, and lists the tabs that result.")
    static final class Check extends Subcommand {
        @Mixin
        private Site site = new Site();

        @Override
        void run(PrintWriter out, PrintWriter err) {
            out.println("Tabs: " + site.read(out).stream().map(Dashboard::id).collect(Collectors.joining(", ")));
        }
    }

    @Command(
            name = "export",
            description = "Writes Grafana JSON for the metric panels, and lists what it leaves out.",
            footer =
                    "%nWith --port or --url it exports the dashboards of that gateway, and otherwise it reads the files.")
    static final class Export extends Subcommand {
        private static final ObjectMapper JSON = new ObjectMapper();

        @Mixin
        private Site site = new Site();

        @Mixin
        private ClientOptions client = new ClientOptions();

        @Option(
                names = "--out",
                paramLabel = "DIR",
                description = "Where each dashboard's ID.json goes (default: ${DEFAULT-VALUE}).")
        private Path folder = Path.of("grafana-dashboards");

        @Override
        void run(PrintWriter out, PrintWriter err) throws IOException, InterruptedException {
            for (JsonNode export : exports(out, err)) {
                String id = export.path("id").asText();
                if (!id.matches("[\\w-]+")) {
                    throw new IOException("the server names a dashboard " + InvalidBatchException.quote(id)
                            + "; is it Tarn's gateway?");
                }
                out.println(id + ": "
                        + (export.hasNonNull("dashboard")
                                ? write(id, export.get("dashboard"))
                                : "no metric panels, so no file"));
                export.path("left_out").forEach(line -> out.println("  left out " + Printable.of(line.asText())));
            }
        }

        private Iterable<? extends JsonNode> exports(PrintWriter out, PrintWriter err)
                throws IOException, InterruptedException {
            if (!client.namesServer()) {
                return site.read(out).stream().map(GrafanaExport::of).toList();
            }
            if (site.isNamed()) {
                throw new ConfigException("give either files or a gateway, not both");
            }
            JsonNode answer = client.gateway().post("/api/v1/dashboards", Map.of("format", "grafana"));
            Warnings.print(answer, err);
            return answer.path("data");
        }

        private String write(String id, JsonNode dashboard) throws IOException {
            Path file = folder.resolve(id + ".json");
            try {
                Files.createDirectories(folder);
                Files.writeString(file, JSON.writerWithDefaultPrettyPrinter().writeValueAsString(dashboard) + "\n");
            } catch (IOException e) {
                throw new IOException(
                        "cannot write " + file + " (" + e.getClass().getSimpleName() + ")", e);
            }
            int panels = dashboard.path("panels").size();
            return panels + (panels == 1 ? " panel in " : " panels in ") + file;
        }
    }
}
