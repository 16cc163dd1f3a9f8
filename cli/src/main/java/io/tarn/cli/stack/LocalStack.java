package io.tarn.cli.stack;

import io.tarn.cli.client.SqlClient;
import io.tarn.config.ConfigException;
import io.tarn.config.Durations;
import io.tarn.config.ListenerSettings;
import io.tarn.config.TarnConfig;
import io.tarn.console.files.DashboardFiles;
import io.tarn.gateway.datasets.Dashboards;
import io.tarn.gateway.rules.RuleEngine;
import io.tarn.http.TokenFile;
import io.tarn.iceberg.catalog.CatalogAccess;
import io.tarn.iceberg.catalog.Lakehouse;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** Starts the children as soon as what each needs is up, and stops them in reverse. */
public final class LocalStack implements AutoCloseable {
    private static final Duration START_TIMEOUT = Duration.ofMinutes(5);
    private static final long POLL_MILLIS = 100;
    private static final List<List<String>> STOP_ORDER =
            List.of(List.of("ingest", "gateway", "flink"), List.of("trino", "kafka", "s3"));

    private final PrintWriter out;
    private final Set<Part> outside;
    private final Optional<Path> trinoJdk;
    private final DataFolder data;
    private final StackConfig config;
    private final Components components;
    private final Map<String, Supervisor> children = new ConcurrentHashMap<>();
    private final Set<String> announced = new HashSet<>();
    private final CompletableFuture<String> failure = new CompletableFuture<>();
    private final long startNanos = System.nanoTime();
    private boolean closed;

    /** Checks all that can be checked before a child starts. */
    public LocalStack(
            Installation installation,
            Path dataFolder,
            List<Path> userConfigs,
            Ports ports,
            Set<Part> outside,
            PrintWriter out)
            throws IOException {
        this.out = out;
        this.outside = Set.copyOf(outside);
        check(TarnConfig.load(userConfigs));
        trinoJdk = outside.contains(Part.TRINO) ? Optional.empty() : Optional.of(Jdks.forTrino());
        data = new DataFolder(dataFolder);
        ports.checkFree();
        config = new StackConfig(data, userConfigs, ports, outside);
        DashboardFiles.read(config.config().console().currentFolders())
                .parse(Dashboards.check(config.config().query()));
        data.checkStores(outside);
        components = new Components(installation, data, ports, config);
    }

    public Path folder() {
        return data.root();
    }

    /** Returns once everything works. {@code load} runs as soon as ingest takes data. */
    public void start(Runnable load) throws IOException, InterruptedException {
        out.println("Starting Tarn, with its data in " + data.root());
        if (config.overridesUser()) {
            out.println(
                    "Note: \"tarn up\" chooses the addresses, the catalog and the bucket, whatever --config says of them; see --outside.");
        }
        if (!outside.contains(Part.KAFKA)) {
            launch(components.kafka());
        }
        if (!outside.contains(Part.S3)) {
            launch(components.s3());
        }
        if (trinoJdk.isPresent()) {
            launch(components.trino(trinoJdk.get()));
        }
        awaitReady("kafka");
        // Ingest creates the topics, and Flink the tables.
        launch(components.ingest());
        awaitReady("ingest", "s3");
        if (outside.contains(Part.FLINK)) {
            try (Lakehouse lakehouse =
                    new Lakehouse(new CatalogAccess(config.config().catalog()))) {
                lakehouse.migrate();
            }
        } else {
            launch(components.flink());
        }
        load.run();
        awaitReady("flink", "trino");
        new SqlClient(config.config().trino()).installViews();

        // Last, so that its readiness stands for that of the whole stack.
        launch(components.gateway());
        awaitReady("gateway");
    }

    private synchronized void launch(Component component) throws IOException {
        if (!closed) {
            Supervisor supervisor = new Supervisor(component, data, out::println, failure::complete);
            children.put(component.name(), supervisor);
            supervisor.start();
        }
    }

    private void awaitReady(String... names) throws IOException, InterruptedException {
        while (!announced.containsAll(
                Stream.of(names).filter(children::containsKey).toList())) {
            if (failure.isDone()) {
                awaitFailure();
            }
            Duration elapsed = Duration.ofNanos(System.nanoTime() - startNanos);
            for (Supervisor child : children.values()) {
                if (child.checkReady()) {
                    if (announced.add(child.name())) {
                        out.printf(Locale.ROOT, "  %-8s up after %d s%n", child.name(), elapsed.toSeconds());
                    }
                } else if (elapsed.compareTo(START_TIMEOUT) > 0) {
                    throw new IOException(child.name() + " was not ready after " + Durations.format(START_TIMEOUT)
                            + "; see " + child.logFile());
                }
            }
            Thread.sleep(POLL_MILLIS);
        }
    }

    /** Blocks until a child cannot be kept running, and throws the reason. */
    public void awaitFailure() throws IOException {
        throw new IOException(failure.join());
    }

    /** For a shutdown hook. Being asked to stop is no failure, so the status is 0 and not that of the signal. */
    public void stopOnSignal() {
        synchronized (this) {
            if (closed) {
                return;
            }
            out.println("Stopping...");
            close();
            out.println("Stopped.");
            Runtime.getRuntime().halt(0);
        }
    }

    @Override
    public synchronized void close() {
        closed = true;
        try (data) {
            for (List<String> wave : STOP_ORDER) {
                List<Supervisor> running = children.values().stream()
                        .filter(child -> wave.contains(child.name()))
                        .toList();
                running.forEach(Supervisor::askToStop);
                for (Supervisor child : running) {
                    child.awaitStop();
                }
            }
        } catch (IOException | InterruptedException e) {
            // Whatever still runs halts as this process ends.
            out.println("Could not stop in order: " + e);
        }
    }

    private static void check(TarnConfig user) {
        RuleEngine.check(user);
        for (ListenerSettings listener :
                List.of(user.ingest().listener(), user.gateway().listener())) {
            listener.tokensFile().ifPresent(TokenFile::read);
            if (listener.tls().isPresent()) {
                throw new ConfigException("\"tarn up\" serves plain HTTP on loopback; " + listener.role()
                        + ".certificate_file is for \"tarn serve\"");
            }
        }
    }
}
