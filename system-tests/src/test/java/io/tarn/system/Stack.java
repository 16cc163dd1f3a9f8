package io.tarn.system;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.tarn.cli.stack.Ports;
import io.tarn.cli.stack.StackConfig;
import io.tarn.config.KafkaSettings;
import io.tarn.config.TarnConfig;
import io.tarn.config.TrinoSettings;
import io.tarn.gateway.Gateway;
import io.tarn.iceberg.tables.LakeTable;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.StringJoiner;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.junit.jupiter.api.Assumptions;

/**
 * The one {@code bin/tarn up} that all tests share. It commits and compacts only when a test asks, so a test knows which data is
 * in the tables and which in the tail alone. A test that changes or breaks it puts it right again.
 */
final class Stack {
    /** Tags the tests that start a stack of their own. They run once the shared one has stopped. */
    static final String OWN = "own-stack";

    static final List<String> COMPONENTS = List.of("kafka", "s3", "trino", "flink", "ingest", "gateway");

    private static final String SETTINGS =
            "retention.enabled = false\njob.checkpoint_interval = '1d'\nmaintenance.schedule = ''\nmaintenance.orphans_schedule = ''\n";
    private static final Duration PATIENCE = Duration.ofMinutes(4);
    private static Stack shared;

    final int port = Peers.freePorts();
    final Path folder;
    final Path data;
    private final Optional<Outside> outside;
    private Process process;

    private Stack(Optional<Outside> outside) throws IOException {
        this.outside = outside;
        folder = Files.createTempDirectory(Peers.HOME.resolve("system-tests/target"), "stack");
        // A space, as in many a home folder.
        data = folder.resolve("my data");
        Runtime.getRuntime().addShutdownHook(new Thread(this::stop));
    }

    static synchronized Stack shared() throws Exception {
        if (shared == null) {
            shared = new Stack(ServiceLoader.load(Outside.class).findFirst());
        }
        if (shared.process == null || !shared.process.isAlive()) {
            shared.start();
        }
        return shared;
    }

    /** A stack of one test's own, which the test starts and stops. */
    static Stack own(Outside outside) throws IOException {
        return new Stack(Optional.of(outside));
    }

    void start(String... options) throws Exception {
        startWith("", options);
    }

    void startWith(String settings, String... options) throws Exception {
        resetSettings(settings);
        ProcessBuilder up = Command.tarn("up", "--data", data, "--port", port, "--config", settingsFile());
        List<String> command = new ArrayList<>(up.command());
        if (equals(shared)) {
            command.add("--config=" + Peers.HOME.resolve("system-tests/src/test/resources/derive.toml"));
        }
        if (outside.isPresent()) {
            Path file = Files.writeString(
                    folder.resolve("outside.toml"), outside.get().settings(folder));
            command.add("--config=" + file);
            outside.get().parts().forEach(part -> command.add("--outside=" + part));
        }
        Collections.addAll(command, options);
        // The servers are short-lived and their data is small, so optimizing their code would cost more than it saves.
        // Verifying their classes is left to the archive's test.
        up.environment()
                .put(
                        "JAVA_TOOL_OPTIONS",
                        "-XX:TieredStopAtLevel=1 -XX:+UnlockDiagnosticVMOptions -XX:-BytecodeVerificationRemote");
        process = up.command(command)
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("up.log").toFile())
                .start();
        eventually(() -> !process.isAlive() || output().contains("Ctrl-C stops it."));
        Peers.require(!output().contains("Trino needs JDK 25"), "JDK 25");
        assertThat(process.isAlive()).as(output()).isTrue();
    }

    /** Read by each child as it starts. */
    Path settingsFile() {
        return folder.resolve("tarn.toml");
    }

    void resetSettings(String more) throws IOException {
        Files.writeString(
                settingsFile(),
                SETTINGS.lines()
                                .filter(line -> !more.contains(line.split(" ", -1)[0]))
                                .collect(joining("\n", "", "\n"))
                        + more);
    }

    /** The settings of the stack's own roles, with more on top. */
    TarnConfig config(String more) throws IOException {
        List<Path> files = files();
        files.add(Files.writeString(Files.createTempFile(folder, "more", ".toml"), more));
        return TarnConfig.load(files);
    }

    /** The files that name the stack's servers. */
    List<Path> files() {
        List<Path> files = new ArrayList<>(StackConfig.filesOfRunningStack(data));
        files.remove(settingsFile());
        return files;
    }

    String output() throws IOException {
        return Files.readString(folder.resolve("up.log"));
    }

    ProcessHandle launcher() {
        return process.toHandle();
    }

    /** Returns the exit status. */
    int stop() {
        if (process == null) {
            return 0;
        }
        process.destroy();
        return process.onExit().join().exitValue();
    }

    /** Skips a test that needs its hands on a part that is not the stack's own. */
    void assumeOwn(String name) {
        Assumptions.assumeTrue(
                outside.stream().flatMap(servers -> servers.parts().stream()).noneMatch(part -> part.toString()
                        .equals(name)),
                name + " is outside the stack");
    }

    ProcessHandle child(String name) throws IOException {
        assumeOwn(name);
        long pid = Long.parseLong(
                Files.readString(data.resolve("run/" + name + ".pid")).strip());
        return launcher()
                .children()
                .filter(child -> child.pid() == pid)
                .findFirst()
                .orElseThrow(() -> new IOException(name + " is not running"));
    }

    /** As kill -9. Returns once the launcher has started another. */
    void kill(String name) throws IOException {
        ProcessHandle victim = child(name);
        victim.destroyForcibly();
        eventually(() -> child(name).pid() != victim.pid());
    }

    /** Runs an action while a child is frozen. */
    void whilePaused(String name, Action action) throws Exception {
        whilePaused(List.of(child(name)), action);
    }

    /** The first process must last. The others may end by themselves at any time. */
    static void whilePaused(List<ProcessHandle> processes, Action action) throws Exception {
        signal("STOP", processes);
        try {
            action.run();
        } finally {
            signal("CONT", processes);
        }
    }

    private static void signal(String name, List<ProcessHandle> processes) throws Exception {
        String pids = processes.stream().map(process -> "" + process.pid()).collect(joining(" "));
        Command.run(
                        "sh",
                        "-c",
                        "kill -%s %s || kill -0 %d"
                                .formatted(name, pids, processes.get(0).pid()))
                .text();
    }

    /** For just after Flink was killed, while its successor's JVM is still starting. */
    void loseFlinkState(boolean watermarksToo) throws Exception {
        whilePaused("flink", () -> {
            Command.run("rm", "-rf", data.resolve("flink/checkpoints").toString())
                    .text();
            if (watermarksToo) {
                KafkaSettings kafka = config("").kafka();
                try (Admin admin = Admin.create(kafka.clientProperties())) {
                    admin.deleteConsumerGroups(List.of(kafka.committedGroup()))
                            .all()
                            .get();
                }
            }
        });
    }

    interface Action {
        void run() throws Exception;
    }

    static void eventually(Callable<Boolean> condition) {
        await().atMost(PATIENCE)
                .pollInterval(Duration.ofMillis(200))
                .ignoreExceptionsInstanceOf(IOException.class)
                .until(condition);
    }

    /** Runs a client command. */
    Command tarn(String... arguments) throws Exception {
        return Command.run(Command.tarn(Stream.concat(Stream.of(arguments), Stream.of("--port", "" + port))
                .toArray()));
    }

    void flush() throws Exception {
        tenant("default").post("/admin/flush", "timeout", "4m").data();
    }

    /** The rows of a statement, each with commas between its cells. */
    List<String> sql(String statement) throws SQLException {
        URI url = outside.isPresent() ? TarnConfig.load(files()).trino().url() : Ports.url(port + 2);
        TrinoSettings trino = new TrinoSettings(url, "tarn", "test", Optional.empty());
        List<String> rows = new ArrayList<>();
        try (Connection connection =
                        DriverManager.getConnection(trino.jdbcUrl(LakeTable.NAMESPACE), trino.jdbcProperties());
                Statement running = connection.createStatement()) {
            ResultSet result = running.execute(statement) ? running.getResultSet() : null;
            while (result != null && result.next()) {
                StringJoiner row = new StringJoiner(",");
                for (int i = 1; i <= result.getMetaData().getColumnCount(); i++) {
                    row.add(String.valueOf(result.getObject(i)));
                }
                rows.add(row.toString());
            }
        }
        return rows;
    }

    Tenant tenant(String name) {
        return new Tenant(name, port, port + 1);
    }

    /** Starts {@code tarn serve} on the stack's servers, with one more file of settings. An empty role is both. */
    Process serve(String role, Path settings, Path log) throws IOException {
        Stream<String> configs =
                Stream.concat(files().stream(), Stream.of(settings)).map(file -> "--config=" + file);
        return Command.tarn(Stream.concat(Stream.of("serve", role).filter(word -> !word.isEmpty()), configs)
                        .toArray())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
    }

    /** A second gateway, in this process. */
    Gateway gateway(String settings) throws IOException {
        Gateway gateway = new Gateway(config("gateway.listen = '127.0.0.1:0'\n" + settings));
        eventually(() -> tenant("default").via(gateway).get("/-/ready").status() == 200);
        return gateway;
    }
}
