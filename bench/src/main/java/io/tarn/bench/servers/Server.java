package io.tarn.bench.servers;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.OptionalDouble;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** A store that runs as a child process, takes remote write, and answers the Prometheus API. */
public abstract class Server implements AutoCloseable {
    static final String HOST = "127.0.0.1";
    static final ObjectMapper JSON = new ObjectMapper();

    private static final HttpClient CLIENT =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private static final Duration PATIENCE = Duration.ofHours(1);
    private static final Duration SHUT_DOWN = Duration.ofMinutes(2);
    private static final Duration START_UP = Duration.ofMinutes(5);

    final Path folder;
    private final String name;
    private final Process process;
    private final Thread onExit = new Thread(this::stop);
    private final int writePort;
    private final int queryPort;
    private String tenant = "default";

    Server(String name, List<String> command, Path folder, int writePort, int queryPort) throws IOException {
        this.name = name;
        this.folder = Files.createDirectories(folder);
        this.writePort = writePort;
        this.queryPort = queryPort;
        process = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("output.log").toFile())
                .start();
        Runtime.getRuntime().addShutdownHook(onExit);
    }

    public String name() {
        return name;
    }

    public boolean isTarn() {
        return false;
    }

    /** For a gateway of Tarn's: in memory and on disk, with the series index. */
    public void clearFileCache() throws IOException, InterruptedException {
        post("/admin/cache/clear");
    }

    String tenant() {
        return tenant;
    }

    /** The peers have no tenants, and ignore it. */
    public void useTenant(String newTenant) {
        tenant = newTenant;
    }

    /** Takes all that a call sends, and does meanwhile whatever upkeep the store does not do by itself. */
    public void take(Workers.Call sending) throws IOException, InterruptedException {
        sending.run();
    }

    /** Returns once what was written is stored as compactly as it will be. */
    public abstract void settle() throws IOException, InterruptedException;

    /** After {@link #settle}, with the index. Empty if nothing is in its final form yet. */
    public abstract OptionalDouble bytesPerSample(long samples) throws IOException, InterruptedException;

    final void awaitReady(String path) throws IOException, InterruptedException {
        long deadline = System.nanoTime() + START_UP.toNanos();
        while (true) {
            try {
                get(path);
                return;
            } catch (IOException e) {
                if (!process.isAlive() || System.nanoTime() - deadline > 0) {
                    close();
                    throw new IOException(name + " did not start; see " + folder.resolve("output.log"), e);
                }
                Thread.sleep(200);
            }
        }
    }

    public void write(byte[] body) throws IOException, InterruptedException {
        call(request(writePort, "/api/v1/write")
                .headers("Content-Type", "application/x-protobuf", "Content-Encoding", "snappy")
                .POST(HttpRequest.BodyPublishers.ofByteArray(body)));
    }

    /** By Loki's protocol. */
    public void push(byte[] json) throws IOException, InterruptedException {
        call(request(writePort, "/loki/api/v1/push")
                .header("Content-Type", "application/json")
                .POST(HttpRequest.BodyPublishers.ofByteArray(json)));
    }

    /** The path may have parameters. */
    public byte[] get(String path) throws IOException, InterruptedException {
        return call(request(queryPort, path));
    }

    final byte[] post(String path) throws IOException, InterruptedException {
        return call(request(queryPort, path).POST(HttpRequest.BodyPublishers.noBody()));
    }

    private HttpRequest.Builder request(int port, String path) {
        return HttpRequest.newBuilder(URI.create("http://" + HOST + ":" + port + path))
                .header("X-Scope-OrgID", tenant)
                .timeout(PATIENCE);
    }

    private byte[] call(HttpRequest.Builder builder) throws IOException, InterruptedException {
        HttpRequest request = builder.build();
        HttpResponse<byte[]> response;
        try {
            response = CLIENT.send(request, HttpResponse.BodyHandlers.ofByteArray());
        } catch (IOException e) {
            throw new IOException(
                    name + " did not answer " + request.uri() + " (" + e + "); see " + folder.resolve("output.log"), e);
        }
        if (response.statusCode() / 100 != 2) {
            throw new IOException(name + " answered " + response.statusCode() + " to " + request.uri() + ": "
                    + new String(response.body(), UTF_8));
        }
        return response.body();
    }

    private List<ProcessHandle> processes() {
        return Stream.concat(Stream.of(process.toHandle()), process.descendants())
                .toList();
    }

    /** Of all its processes, since they began. */
    public double cpuSeconds() {
        return processes().stream()
                .flatMap(each -> each.info().totalCpuDuration().stream())
                .mapToDouble(time -> (double) time.toMillis() / 1000)
                .sum();
    }

    /** Of all its processes, now. */
    public long residentBytes() throws IOException {
        String ids = processes().stream().map(each -> Long.toString(each.pid())).collect(joining(","));
        try (InputStream sizes =
                new ProcessBuilder("ps", "-o", "rss=", "-p", ids).start().getInputStream()) {
            return 1024
                    * new String(sizes.readAllBytes(), UTF_8)
                            .lines()
                            .mapToLong(line -> Long.parseLong(line.strip()))
                            .sum();
        }
    }

    /** Waits until it takes less than a fifth of a core, for two minutes at most. */
    public final void awaitIdle() throws InterruptedException {
        for (int second = 0; second < 120; second++) {
            double before = cpuSeconds();
            Thread.sleep(1000);
            if (cpuSeconds() - before < 0.2) {
                return;
            }
        }
    }

    static long bytesIn(Path tree) throws IOException {
        try (Stream<Path> files = Files.walk(tree)) {
            return files.map(Path::toFile)
                    .filter(File::isFile)
                    .mapToLong(File::length)
                    .sum();
        }
    }

    private void stop() {
        process.destroy();
        process.onExit()
                .completeOnTimeout(process, SHUT_DOWN.toSeconds(), TimeUnit.SECONDS)
                .join()
                .destroyForcibly();
    }

    /** Frees whatever else it holds, once its process has ended. */
    void release() {}

    @Override
    public final void close() {
        stop();
        release();
        Runtime.getRuntime().removeShutdownHook(onExit);
    }
}
