package io.tarn.agent;

import static java.util.Objects.requireNonNull;

import io.tarn.agent.notice.Notices;
import io.tarn.agent.settings.AgentSettings;
import io.tarn.config.ConfigException;
import io.tarn.config.Durations;
import io.tarn.sender.Destination;
import io.tarn.sender.Endpoint;
import io.tarn.wire.Tenants;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code tarn agent}, and the main class of the agent's own jar. */
@Command(
        name = "agent",
        description =
                "Collects this host's metrics, scrapes endpoints and follows log files, and uploads them through a queue on disk.",
        footer = "%nWith no options it sends the host's metrics to a local \"tarn up\".",
        usageHelpWidth = 100)
public final class AgentCommand implements Callable<Integer> {
    /** EX_CONFIG: starting it again would not help. */
    private static final int EXIT_REFUSED = 78;

    @Option(names = "--config", paramLabel = "FILE", description = "The agent's TOML file.")
    private @Nullable Path config;

    @Option(names = "--once", description = "Collects once, uploads all that is queued, and ends.")
    private boolean once;

    @Option(names = "--check", description = "Checks the configuration, and ends.")
    private boolean check;

    @Option(names = "--port", paramLabel = "N", description = "The port given to \"tarn up\".")
    private @Nullable Integer port;

    @Option(
            names = "--url",
            paramLabel = "URL",
            description = "The address of ingest, in place of --port and server.url.")
    private @Nullable URI url;

    @Option(names = "--tenant", paramLabel = "NAME", description = "Whose data it is, in place of server.tenant.")
    private @Nullable String tenant;

    @Option(names = "--data", paramLabel = "DIR", description = "Where the queue is kept, in place of queue.folder.")
    private @Nullable Path data;

    @Option(names = "--retry-refused", description = "First puts the batches that were set aside in the queue again.")
    private boolean retryRefused;

    public static void main(String[] arguments) {
        CommandLine commandLine =
                new CommandLine(new AgentCommand()).setCommandName("tarn agent").setExpandAtFiles(false);
        commandLine
                .getCommandSpec()
                .mixinStandardHelpOptions(true)
                .version("tarn agent " + Agent.class.getPackage().getImplementationVersion());
        commandLine.setParameterExceptionHandler((failure, all) -> {
            System.err.println("tarn: " + failure.getMessage() + "; see tarn agent --help");
            return CommandLine.ExitCode.USAGE;
        });
        System.exit(commandLine.execute(arguments));
    }

    @Override
    public Integer call() throws InterruptedException {
        Notices notices = new Notices(line -> System.err.println("tarn: " + line));
        try {
            run(settings(), notices);
            return CommandLine.ExitCode.OK;
        } catch (ConfigException e) {
            notices.say(String.valueOf(e.getMessage()));
            return EXIT_REFUSED;
        } catch (IOException e) {
            notices.say(Notices.describe(e));
        } catch (UncheckedIOException e) {
            notices.say(Notices.describe(requireNonNull(e.getCause())));
        }
        return CommandLine.ExitCode.SOFTWARE;
    }

    private void run(AgentSettings settings, Notices notices) throws IOException, InterruptedException {
        Destination server = settings.server();
        if (server.tokenFile().isPresent()
                && server.url().getScheme().equals("http")
                && !server.url().getHost().matches("localhost|127\\.[\\d.]+|\\[::1]")) {
            notices.say("warning: the token goes to " + server.url() + " unencrypted; use https");
        }
        if (check) {
            new Endpoint(server.url(), server.tokenFile(), server.caFile());
            settings.scrapes().forEach(scrape -> new Endpoint(scrape.url(), scrape.tokenFile(), scrape.caFile()));
            System.out.println(describe(settings));
            return;
        }
        try (Agent agent = new Agent(settings, once, notices)) {
            if (retryRefused) {
                agent.retryRefused();
            }
            if (once) {
                System.out.println(
                        "Sent " + agent.runOnce() + " batches as " + settings.id() + " to " + server.url() + ".");
            } else {
                notices.say(describe(settings));
                agent.run();
            }
        }
    }

    private static String describe(AgentSettings settings) {
        return "agent " + settings.id() + " sends to " + settings.server().url() + " every "
                + Durations.format(settings.interval())
                + ", with its queue in " + settings.folder() + "; scrapes: "
                + settings.scrapes().size() + ", log globs: "
                + settings.logs().size() + ", checks: " + settings.checks().size();
    }

    private AgentSettings settings() {
        AgentSettings file = AgentSettings.load(Optional.ofNullable(config));
        if (tenant != null && !Tenants.isValid(tenant)) {
            throw new ConfigException("--tenant must be " + Tenants.RULE);
        }
        if (port != null && (port < 1 || port > 65_535)) {
            throw new ConfigException("--port must be from 1 to 65535");
        }
        if (url != null
                && (url.getHost() == null
                        || url.getUserInfo() != null
                        || !List.of("http", "https").contains(String.valueOf(url.getScheme())))) {
            throw new ConfigException("--url must be like https://host:8059");
        }
        Destination server = file.server();
        return file.with(
                new Destination(
                        url != null ? url : port != null ? AgentSettings.localUrl(port) : server.url(),
                        Optional.ofNullable(tenant).or(server::tenant),
                        server.tokenFile(),
                        server.caFile()),
                data != null ? data : file.folder());
    }
}
