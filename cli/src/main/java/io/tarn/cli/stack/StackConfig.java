package io.tarn.cli.stack;

import io.tarn.config.ConfigException;
import io.tarn.config.TarnConfig;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.tomlj.Toml;

/** Tarn's own settings in the local stack: local defaults, then the user's file, then the addresses of the children. */
public final class StackConfig {
    static final String BUCKET = "tarn";

    private static final String DEFAULTS = "defaults.toml";
    private static final String WIRING = "wiring.toml";

    private final List<Path> files = new ArrayList<>();
    private final TarnConfig config;

    StackConfig(DataFolder data, Optional<Path> userFile, Ports ports) throws IOException {
        Path folder = data.folder("config");
        files.add(Files.writeString(folder.resolve(DEFAULTS), """
                # Written by "tarn up" at every start. A file given with --config overrides it.
                [kafka]
                partitions = 2
                """));
        userFile.ifPresent(file -> files.add(file.toAbsolutePath()));
        files.add(Files.writeString(folder.resolve(WIRING), wiring(data, ports)));
        config = TarnConfig.load(files);
    }

    private static String wiring(DataFolder data, Ports ports) throws IOException {
        String catalog =
                "jdbc:sqlite:" + data.folder("catalog").resolve("catalog.db") + "?journal_mode=WAL&busy_timeout=30000";
        return """
                # Written by "tarn up" at every start. It overrides a file given with --config.
                ingest.listen = "127.0.0.1:%s"
                gateway.listen = "127.0.0.1:%s"
                kafka.bootstrap_servers = "127.0.0.1:%s"
                kafka.replication_factor = 1
                job.flink_url = "%s"
                trino.url = "%s"
                trino.catalog = "tarn"
                catalog.name = "tarn"
                catalog.uri = "%s"
                catalog.warehouse = "s3a://%s/warehouse"
                s3.endpoint = "%s"
                s3.region = "us-east-1"
                s3.path_style = true
                s3.access_key_file = "%s"
                s3.secret_key_file = "%s"
                """.formatted(
                        ports.ingest(),
                        ports.gateway(),
                        ports.kafka(),
                        Ports.url(ports.flink()),
                        Ports.url(ports.trino()),
                        Toml.tomlEscape(catalog),
                        BUCKET,
                        Ports.url(ports.s3()),
                        Toml.tomlEscape(data.secret("s3-access-key").toString()),
                        Toml.tomlEscape(data.secret("s3-secret-key").toString()));
    }

    /** For another command that works on the stack of this data folder. */
    public static List<Path> filesOfRunningStack(Path data) {
        Path folder = data.resolve("config");
        if (!Files.exists(data.resolve("run/s3.pid"))) {
            throw new ConfigException(
                    "no \"tarn up\" runs on " + data + "; give its --data, or a --config for your own servers");
        }
        return List.of(folder.resolve(DEFAULTS), folder.resolve(WIRING));
    }

    List<Path> files() {
        return files;
    }

    TarnConfig config() {
        return config;
    }

    /** Whether the user's file sets something that the stack decides. */
    boolean overridesUser() {
        List<Path> userLast = new ArrayList<>(files);
        Collections.swap(userLast, 1, files.size() - 1);
        return !TarnConfig.load(userLast).equals(config);
    }
}
