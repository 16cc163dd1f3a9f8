package io.tarn.cli.stack;

import io.tarn.config.ConfigException;
import io.tarn.config.ConsoleSettings;
import io.tarn.config.TarnConfig;
import io.tarn.config.TextFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import org.tomlj.Toml;

/** Tarn's own settings in the local stack: local defaults, then the user's files, then the addresses of the children. */
public final class StackConfig {
    static final String BUCKET = "tarn";

    /** Names the files of the running stack, one a line. */
    private static final String LIST = "files";

    private final List<Path> files = new ArrayList<>();
    private final TarnConfig config;

    StackConfig(DataFolder data, List<Path> userFiles, Ports ports, Set<Part> outside) throws IOException {
        Path folder = data.folder("config");
        files.add(Files.writeString(folder.resolve("defaults.toml"), """
                # Written by "tarn up" at every start. A file given with --config overrides it.
                [kafka]
                partitions = 2

                [reader]
                cache_folder = "../cache"
                [console]
                folders = ["../%s"]
                """.formatted(
                        Files.createDirectories(data.root().resolve(ConsoleSettings.FOLDER))
                                .getFileName())));
        userFiles.forEach(file -> files.add(file.toAbsolutePath()));
        StringBuilder wiring = new StringBuilder("""
                # Written by "tarn up" at every start. It overrides a file given with --config.
                ingest.listen = "127.0.0.1:%s"
                gateway.listen = "127.0.0.1:%s"
                """.formatted(ports.ingest(), ports.gateway()));
        for (Part part : Part.values()) {
            if (!outside.contains(part)) {
                wiring.append(wiring(part, data, ports));
            }
        }
        files.add(Files.writeString(folder.resolve("wiring.toml"), wiring));
        config = TarnConfig.load(files);
        checkOutside(outside);
        Files.write(folder.resolve(LIST), files.stream().map(Path::toString).toList());
    }

    private static String wiring(Part part, DataFolder data, Ports ports) throws IOException {
        return switch (part) {
            case KAFKA -> """
                kafka.bootstrap_servers = "127.0.0.1:%s"
                kafka.replication_factor = 1
                """.formatted(ports.kafka());
            case S3 ->
                """
                catalog.warehouse = "s3a://%s/warehouse"
                s3.endpoint = "%s"
                s3.region = "us-east-1"
                s3.path_style = true
                s3.access_key_file = "%s"
                s3.secret_key_file = "%s"
                """.formatted(
                                BUCKET,
                                Ports.url(ports.s3()),
                                escape(data.secret("s3-access-key")),
                                escape(data.secret("s3-secret-key")));
            case CATALOG -> """
                catalog.name = "tarn"
                catalog.uri = "jdbc:sqlite:%s?journal_mode=WAL&busy_timeout=30000"
                """.formatted(escape(data.folder("catalog").resolve("catalog.db")));
            case TRINO -> """
                trino.url = "%s"
                trino.catalog = "tarn"
                """.formatted(Ports.url(ports.trino()));
            case FLINK -> "job.flink_url = \"%s\"\n".formatted(Ports.url(ports.flink()));
        };
    }

    private static CharSequence escape(Path path) {
        return Toml.tomlEscape(path.toString());
    }

    private void checkOutside(Set<Part> outside) {
        config.catalog().requiredUri();
        config.catalog().requiredWarehouse();
        if (outside.contains(Part.S3) && config.catalog().s3().keys().isEmpty()) {
            throw new ConfigException(
                    "\"tarn up\" looks for no credentials; with --outside s3, give s3.access_key_file and s3.secret_key_file in --config");
        }
    }

    /** For another command that works on the stack of this data folder. */
    public static List<Path> filesOfRunningStack(Path data) {
        if (!Files.exists(data.resolve("run/ingest.pid"))) {
            throw new ConfigException(
                    "no \"tarn up\" runs on " + data + "; give its --data, or a --config for your own servers");
        }
        return TextFiles.read(data.resolve("config").resolve(LIST))
                .lines()
                .map(Path::of)
                .toList();
    }

    List<Path> files() {
        return files;
    }

    TarnConfig config() {
        return config;
    }

    /** Whether the user's files set something that the stack decides. */
    boolean overridesUser() {
        List<Path> userLast = new ArrayList<>(files);
        Collections.rotate(userLast.subList(1, userLast.size()), 1);
        return !TarnConfig.load(userLast).equals(config);
    }
}
