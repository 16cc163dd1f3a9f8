package io.tarn.cli.stack;

import static java.util.Objects.requireNonNull;

import io.tarn.config.ReaderSettings;
import io.tarn.config.TextFiles;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Stream;

/** Writes each child's settings, and gives its command line. */
final class Components {
    private static final Path OWN_JDK = Path.of(System.getProperty("java.home"));

    /** A server that only moves files starts sooner, and stays smaller, without the optimizing compiler. */
    private static final List<String> LIGHT = List.of("-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-Xms32m");

    /** Code that only start-up runs is not optimized. Trino goes without, since a query runs most of its code only once. */
    private static final String[] LATE_OPTIMIZING = {
        "-XX:Tier4InvocationThreshold=50000", "-XX:Tier4MinInvocationThreshold=6000",
        "-XX:Tier4CompileThreshold=150000", "-XX:Tier4BackEdgeThreshold=400000"
    };

    /** For a stream of short-lived rows. G1's write barrier would cost more than its short pauses are worth. */
    private static final List<String> STREAMING =
            with(withHugePages("-XX:+UseSerialGC", "-Xms128m", "-Xmn96m"), LATE_OPTIMIZING);

    /** These answer queries, and hand memory back to the system while they idle. Large regions hold whole pages of rows. */
    private static final List<String> QUERYING =
            withHugePages("-XX:+UseG1GC", "-Xms128m", "-XX:G1HeapRegionSize=8m", "-XX:G1PeriodicGCInterval=30000");

    /** No child may ask a cloud's metadata service for credentials. Few malloc arenas keep native memory small. */
    private static final Map<String, String> ENVIRONMENT =
            Map.of("AWS_EC2_METADATA_DISABLED", "true", "MALLOC_ARENA_MAX", "2");

    private final Installation installation;
    private final DataFolder data;
    private final Ports ports;
    private final StackConfig config;

    Components(Installation installation, DataFolder data, Ports ports, StackConfig config) {
        this.installation = installation;
        this.data = data;
        this.ports = ports;
        this.config = config;
    }

    Component kafka() throws IOException {
        String broker = "PLAINTEXT://" + Ports.HOST + ":" + ports.kafka();
        String controller = Ports.HOST + ":" + ports.kafkaController();
        Path settings = writeSettings(
                "kafka.properties",
                Map.of(
                        "listeners", broker + ",CONTROLLER://" + controller,
                        "advertised.listeners", broker,
                        "controller.quorum.voters", "1@" + controller));
        List<String> command = java(
                OWN_JDK,
                "kafka",
                installation.runtimeJar("kafka"),
                STREAMING,
                "-Xmx768m",
                "io.tarn.local.kafka.LocalKafka",
                settings.toString(),
                TextFiles.readSecret(data.secret("kafka-cluster-id")));
        return new Component("kafka", command, ENVIRONMENT, data.folder("kafka"), Probes.accepts(ports.kafka()));
    }

    Component s3() throws IOException {
        data.folder("s3/" + StackConfig.BUCKET);
        Path settings = writeSettings(
                "s3.properties",
                Map.of(
                        "s3proxy.endpoint", Ports.url(ports.s3()).toString(),
                        "s3proxy.identity", TextFiles.readSecret(data.secret("s3-access-key")),
                        "s3proxy.credential", TextFiles.readSecret(data.secret("s3-secret-key")),
                        "jclouds.filesystem.basedir", data.folder("s3").toString()));
        List<String> command = java(
                OWN_JDK,
                "s3",
                installation.runtimeJar("s3"),
                LIGHT,
                "-Xmx512m",
                "org.gaul.s3proxy.Main",
                "--properties",
                settings.toString());
        return new Component("s3", command, ENVIRONMENT, data.folder("tmp"), Probes.accepts(ports.s3()));
    }

    Component trino(Path jdk) throws IOException {
        Path settings = writeSettings(
                "trino.properties",
                Map.of(
                        "http-server.http.port", Integer.toString(ports.trino()),
                        "discovery.uri", Ports.url(ports.trino()).toString(),
                        "plugin.dir", installation.trinoPlugins().toString()));
        Map<String, String> environment = new HashMap<>(ENVIRONMENT);
        environment.putAll(TrinoFiles.install(data, config.config()));
        List<String> options = with(
                QUERYING,
                "--add-modules=jdk.incubator.vector",
                "--enable-native-access=ALL-UNNAMED",
                "-XX:+UseCompactObjectHeaders",
                "-XX:+EnableDynamicAgentLoading",
                "-Djdk.attach.allowAttachSelf=true",
                "-Dconfig=" + settings);
        List<String> command = java(
                jdk,
                "trino",
                installation.runtimeJar("trino/server"),
                options,
                "-Xmx4g",
                "io.tarn.local.child.LocalTrino");
        return new Component(
                "trino",
                command,
                environment,
                data.folder("trino"),
                Probes.answers(ports.trino(), "/v1/info", "\"starting\":false"));
    }

    Component flink() throws IOException {
        List<String> options = with(
                STREAMING,
                "--add-opens=java.base/java.lang=ALL-UNNAMED",
                "--add-opens=java.base/java.util=ALL-UNNAMED",
                "--add-opens=java.base/java.nio=ALL-UNNAMED");
        List<String> command = java(
                OWN_JDK,
                "flink",
                installation.runtimeJar("flink"),
                options,
                "-Xmx2g",
                "io.tarn.local.flink.LocalFlink",
                data.folder("flink").toString(),
                Integer.toString(ports.flink()),
                Integer.toString(ports.flinkBlobs()));
        config.files().forEach(file -> command.add(file.toString()));
        // In both jobs every task runs: the counts of running and of all tasks are the same.
        String running = "\"running\":([1-9]\\d*),[^}]*\"total\":\\1\\b.*\"running\":([1-9]\\d*),[^}]*\"total\":\\2\\b";
        return new Component(
                "flink",
                command,
                ENVIRONMENT,
                data.folder("flink"),
                Probes.answers(ports.flink(), "/jobs/overview", running));
    }

    Component ingest() throws IOException {
        return serve("ingest", ports.ingest());
    }

    Component gateway() throws IOException {
        return serve("gateway", ports.gateway());
    }

    private Component serve(String role, int port) throws IOException {
        long heapMebibytes = 1536
                + (role.equals("gateway")
                        ? (2 * config.config().tail().maxBytes()
                                        + 2 * config.config().tail().maxLogBytes()
                                        + config.config().query().cacheBytes()
                                        + readerBytes(config.config().reader().memoryBytes())
                                        + readerBytes(config.config().reader().indexBytes()))
                                >> 20
                        : 0);
        List<String> command = java(
                OWN_JDK,
                role,
                installation.cliJar(),
                role.equals("gateway") ? with(QUERYING, LATE_OPTIMIZING) : STREAMING,
                "-Xmx" + heapMebibytes + "m",
                "io.tarn.cli.Tarn",
                "serve",
                role);
        config.files().forEach(file -> command.add("--config=" + file));
        return new Component(role, command, ENVIRONMENT, data.folder("tmp"), Probes.answers(port, "/-/ready", ""));
    }

    /** A default goes by the heap of the process that reads it, and the launcher's is small. */
    private static long readerBytes(long budget) {
        return Math.max(budget, ReaderSettings.USUAL_BYTES);
    }

    private List<String> java(Path jdk, String name, Path jar, List<String> options, String heap, String... main)
            throws IOException {
        List<String> command =
                new ArrayList<>(List.of(jdk.resolve("bin/java").toString(), "-Dtarn.component=" + name, heap));
        command.addAll(options);

        Collections.addAll(
                command,
                "-XX:+ExitOnOutOfMemoryError",
                "-XX:-UsePerfData",
                "-Djava.net.preferIPv4Stack=true",
                "-Dfile.encoding=UTF-8",
                "-Djava.io.tmpdir=" + data.emptyFolder("tmp/" + name),
                "-cp",
                installation.runtimeJar("child") + File.pathSeparator + jar,
                "io.tarn.local.child.Child");
        Collections.addAll(command, main);
        return command;
    }

    private static List<String> withHugePages(String... options) {
        return Files.exists(Path.of("/sys/kernel/mm/transparent_hugepage"))
                ? with(List.of(options), "-XX:+UseTransparentHugePages")
                : List.of(options);
    }

    private static List<String> with(List<String> options, String... more) {
        return Stream.concat(options.stream(), Stream.of(more)).toList();
    }

    /** The packaged settings of that name with those of this run, where only the owner can read them. */
    private Path writeSettings(String name, Map<String, String> ofThisRun) throws IOException {
        Properties settings = new Properties();
        try (InputStream in = requireNonNull(Components.class.getResourceAsStream(name))) {
            settings.load(in);
        }
        settings.putAll(ofThisRun);
        Path file = data.folder("config").resolve(name);
        try (OutputStream out = Files.newOutputStream(file)) {
            Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-------"));
            settings.store(out, "Written by \"tarn up\" at every start.");
        }
        return file;
    }
}
