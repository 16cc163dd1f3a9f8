package io.tarn.bench;

import static java.util.Objects.requireNonNullElse;

import io.tarn.bench.servers.Prometheus;
import io.tarn.bench.servers.Server;
import io.tarn.bench.servers.TarnStack;
import io.tarn.bench.servers.VictoriaMetrics;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Runs scenarios. Each has fresh peers, and those with peers share one Tarn, as tenants. */
public final class Benchmark {
    /** The peers' ports, counted from the first. */
    public static final int PROMETHEUS_OFFSET = 8;

    public static final int VICTORIA_OFFSET = 9;

    /** In the order in which they run. */
    public enum Scenario {
        DAY,
        MONTH,
        INGEST,
        WEEK,
        MEMORY,
        LOGS
    }

    /** All that a run found.
     *
     * @param agreedPoints how many points of Tarn's answers were held equal to Prometheus's */
    public record Report(Size size, String machine, long agreedPoints, List<Row> rows) {}

    private final List<String> launcher;
    private final Path folder;
    private final int port;
    private final Trial trial;

    /**
     * Starts nothing yet.
     *
     * @param launcher the command line that runs {@code tarn}
     * @param folder empty, and absolute
     * @param port the first of ten
     */
    public Benchmark(List<String> launcher, Path folder, int port, Size size, Consumer<String> progress) {
        this.launcher = launcher;
        this.folder = folder;
        this.port = port;
        this.trial = new Trial(size, folder, progress);
    }

    /** Fails if an answer of Tarn's differs from Prometheus's. */
    public Report run(Set<Scenario> scenarios) throws IOException, InterruptedException {
        List<Scenario> compared = scenarios.stream()
                .filter(scenario -> scenario.compareTo(Scenario.MEMORY) < 0)
                .sorted()
                .toList();
        for (String program : scenarios.contains(Scenario.LOGS) ? LogScenario.PROGRAMS : List.<String>of()) {
            requireProgram(program);
        }
        if (!compared.isEmpty()) {
            requireProgram(Prometheus.PROGRAM);
            requireProgram(VictoriaMetrics.PROGRAM);
            try (TarnStack tarn = new TarnStack(launcher, folder.resolve("tarn"), port, "")) {
                for (Scenario scenario : compared) {
                    compare(scenario, tarn);
                }
            }
        }
        if (scenarios.contains(Scenario.MEMORY)) {
            try (TarnStack tarn =
                    new TarnStack(launcher, folder.resolve("tarn-memory"), port, MemoryScenario.settings(trial.size))) {
                MemoryScenario.run(trial, tarn);
            }
        }
        if (scenarios.contains(Scenario.LOGS)) {
            try (TarnStack tarn = new TarnStack(launcher, folder.resolve("tarn-logs"), port, "")) {
                new LogScenario(trial, tarn, folder.resolve("logs.zst")).run();
            }
        }
        Files.deleteIfExists(trial.spoolFile());
        String machine = Runtime.getRuntime().availableProcessors() + " cores, " + System.getProperty("os.name") + " "
                + System.getProperty("os.arch") + ", Java " + Runtime.version().feature();
        return new Report(trial.size, machine, trial.agreement.points(), trial.rows);
    }

    private void compare(Scenario scenario, TarnStack tarn) throws IOException, InterruptedException {
        String name = scenario.name().toLowerCase(Locale.ROOT);
        tarn.useTenant(name);
        try (Server prometheus = new Prometheus(folder.resolve("prometheus-" + name), port + PROMETHEUS_OFFSET);
                Server victoria = new VictoriaMetrics(folder.resolve("victoria-" + name), port + VICTORIA_OFFSET)) {
            List<Server> servers = List.of(tarn, prometheus, victoria);
            switch (scenario) {
                case DAY -> new DayScenario(trial, tarn, servers).run();
                case MONTH -> MonthScenario.run(trial, tarn, servers);
                case WEEK -> WeekScenario.run(trial, servers);
                default -> IngestScenario.run(trial, tarn, servers);
            }
        }
    }

    private static void requireProgram(String name) throws IOException {
        if (Stream.of(requireNonNullElse(System.getenv("PATH"), "").split(File.pathSeparator, -1))
                .noneMatch(place -> Files.isExecutable(Path.of(place, name)))) {
            throw new IOException(name + " is not on the path; on Debian, run: apt-get install " + name);
        }
    }
}
