package io.tarn.agent.settings;

import io.tarn.config.ConfigException;
import io.tarn.config.IngestSettings;
import io.tarn.config.Section;
import io.tarn.sender.Destination;
import io.tarn.wire.BatchRules;
import io.tarn.wire.Labels;
import io.tarn.wire.Tenants;
import java.io.IOException;
import java.net.InetAddress;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * All of {@code agent.toml}.
 *
 * @param hostLabels with {@code host}
 */
public record AgentSettings(
        String id,
        Labels hostLabels,
        Duration interval,
        Destination server,
        Duration longestBackoff,
        Path folder,
        long queueBytes,
        HostSettings host,
        List<ScrapeSettings> scrapes,
        List<LogSettings> logs,
        List<CheckSettings> checks) {
    public static final String HOST_LABEL = "host";

    private static final int MAX_SCRAPES = 64;

    /** With no file, the agent sends the host's metrics to a local stack. */
    public static AgentSettings load(Optional<Path> file) {
        Section root = Section.parse(file.stream().toList());
        Section agent = root.section("agent");
        Section server = root.section("server");
        Section queue = root.section("queue");
        String id = agent.string("id").orElseGet(AgentSettings::hostName);
        if (!BatchRules.isId(id)) {
            throw agent.error("id", "must be " + BatchRules.ID_RULE);
        }
        Duration interval = Values.interval(agent, Duration.ofSeconds(15));
        AgentSettings settings = new AgentSettings(
                id,
                Labels.of(HOST_LABEL, id).withAll(Values.labels(agent, "labels")),
                interval,
                destination(server),
                server.duration("max_backoff", Duration.ofMinutes(1), Duration.ofMillis(100), Duration.ofHours(1)),
                queue.path("folder").orElseGet(AgentSettings::stateFolder),
                queue.number("max_bytes", 256 << 20, 64 << 10, 1L << 40),
                HostSettings.read(root.section("host")),
                Values.distinct(
                        root.sections("scrape"),
                        MAX_SCRAPES,
                        "url",
                        scrape -> ScrapeSettings.read(scrape, interval),
                        ScrapeSettings::labels),
                root.sections("log").stream().map(LogSettings::read).toList(),
                Values.distinct(root.sections("check"), 1000, "name", CheckSettings::read, CheckSettings::name));
        root.rejectUnknownKeys();
        return settings;
    }

    /** With what the command line says in place of the file. */
    public AgentSettings with(Destination otherServer, Path otherFolder) {
        return new AgentSettings(
                id,
                hostLabels,
                interval,
                otherServer,
                longestBackoff,
                otherFolder,
                queueBytes,
                host,
                scrapes,
                logs,
                checks);
    }

    private static Destination destination(Section server) {
        Optional<String> tenant = server.string("tenant");
        if (tenant.isPresent() && !Tenants.isValid(tenant.get())) {
            throw server.error("tenant", "must be " + Tenants.RULE);
        }
        return new Destination(
                server.url("url").orElse(localUrl(IngestSettings.DEFAULT_PORT)),
                tenant,
                server.path("token_file"),
                server.path("ca_file"));
    }

    public static URI localUrl(int port) {
        return URI.create("http://127.0.0.1:" + port);
    }

    /** From the kernel where it can be, since the JDK asks DNS. */
    private static String hostName() {
        try {
            Path file = Path.of("/proc/sys/kernel/hostname");
            return Files.exists(file)
                    ? Files.readAllLines(file).get(0)
                    : InetAddress.getLocalHost().getHostName();
        } catch (IOException e) {
            throw new ConfigException("the host's name is unknown; set agent.id");
        }
    }

    /** The one that systemd gives a service, or else the user's. */
    private static Path stateFolder() {
        Function<String, Optional<Path>> variable = name -> Optional.ofNullable(System.getenv(name))
                .filter(value -> !value.isEmpty())
                .map(Path::of);
        return variable.apply("STATE_DIRECTORY").orElseGet(() -> variable.apply("XDG_STATE_HOME")
                .orElseGet(() -> variable.apply("HOME")
                        .orElse(Path.of(System.getProperty("user.home")))
                        .resolve(".local/state"))
                .resolve("tarn-agent"));
    }
}
