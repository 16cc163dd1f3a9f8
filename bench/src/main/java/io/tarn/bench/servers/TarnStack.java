package io.tarn.bench.servers;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.OptionalDouble;

/** A {@code tarn up} of its own. It has the default settings, but keeps everything, and maintains only when asked. */
public final class TarnStack extends Server {
    private static final Duration MAINTENANCE_PAUSE = Duration.ofSeconds(15);

    private final List<String> launcher;
    private final int port;

    /** The launcher is the command line that runs {@code tarn}. */
    public TarnStack(List<String> launcher, Path folder, int port, String moreSettings)
            throws IOException, InterruptedException {
        super(
                "Tarn",
                command(launcher, port, "up", "--data", "data", "--config", settings(folder, moreSettings)),
                folder,
                port,
                port + 1);
        this.launcher = launcher;
        this.port = port;
        awaitReady("/-/ready");
    }

    private static String settings(Path folder, String more) throws IOException {
        return Files.writeString(
                        Files.createDirectories(folder).resolve("tarn.toml"),
                        "retention.enabled = false\nmaintenance.schedule = ''\nmaintenance.orphans_schedule = ''\n"
                                + more)
                .toString();
    }

    private static List<String> command(List<String> launcher, int port, String... arguments) {
        List<String> command = new ArrayList<>(launcher);
        Collections.addAll(command, arguments);
        Collections.addAll(command, "--port", Integer.toString(port));
        return command;
    }

    @Override
    public boolean isTarn() {
        return true;
    }

    /** The caller closes it. */
    public DistantGateway startDistantGateway(Duration bucketDelay) throws IOException, InterruptedException {
        return DistantGateway.start(launcher, folder, port, tenant(), bucketDelay);
    }

    /** Commits, compacts and rolls up, and waits for the gateway's tail too. */
    @Override
    public void settle() throws IOException, InterruptedException {
        post("/admin/flush?timeout=1h");
        maintain();
        get("/api/v1/query?query=no_such_metric");
    }

    /** Maintenance runs beside ingest, as it does on a schedule. */
    @Override
    public void take(Workers.Call sending) throws IOException, InterruptedException {
        try (Workers background = new Workers(1)) {
            background.start(sending);
            long restedSince = System.nanoTime();
            while (background.isBusy()) {
                Thread.sleep(20);
                if (System.nanoTime() - restedSince > MAINTENANCE_PAUSE.toNanos()) {
                    maintain();
                    restedSince = System.nanoTime();
                }
            }
            background.await();
        }
    }

    private void maintain() throws IOException, InterruptedException {
        for (JsonNode report : JSON.readTree(post("/admin/maintain?timeout=1h")).path("data")) {
            if (!report.path("succeeded").asBoolean()) {
                throw new IOException("a maintenance task failed: " + report);
            }
        }
    }

    @Override
    public OptionalDouble bytesPerSample(long samples) throws IOException {
        return OptionalDouble.of((double) (bytesOf("samples") + bytesOf("series")) / (double) samples);
    }

    /** The live files of a table, for all tenants. */
    public long bytesOf(String table) throws IOException {
        return number("SELECT coalesce(sum(file_size_in_bytes), 0) FROM \"" + table + "$files\"");
    }

    /** Runs SQL whose result is one whole number. */
    public long number(String sql) throws IOException {
        try (InputStream out = new ProcessBuilder(command(launcher, port, "sql", sql, "--format", "csv"))
                .redirectErrorStream(true)
                .start()
                .getInputStream()) {
            String text = new String(out.readAllBytes(), UTF_8).strip();
            try {
                return Long.parseLong(text.substring(text.lastIndexOf('\n') + 1));
            } catch (NumberFormatException e) {
                throw new IOException("cannot run " + sql + ": " + text, e);
            }
        }
    }
}
