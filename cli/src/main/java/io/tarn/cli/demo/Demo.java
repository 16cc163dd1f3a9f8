package io.tarn.cli.demo;

import io.tarn.wire.Batch;
import io.tarn.wire.frame.Frames;
import java.io.IOException;
import java.io.PrintWriter;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** Sends the fleet's history, and then its live traffic for as long as the process runs. */
public final class Demo {
    private static final long HISTORY_TICKS = Duration.ofHours(3).toMillis() / DemoHost.TICK_MILLIS;
    private static final int TICKS_PER_BATCH = 120;
    private static final List<DemoHost> FLEET = List.of(
            new DemoHost("web-1", "web", 0),
            new DemoHost("web-2", "web", 1),
            new DemoHost("web-3", "web", 2),
            new DemoHost("worker-1", "worker", 3),
            new DemoHost("db-1", "db", 4));

    private final HttpClient client =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private final URI ingest;
    private final Path progressFile;
    private final PrintWriter out;

    /** The progress file keeps a restart from sending the same log lines under new keys. */
    public Demo(URI ingest, Path progressFile, PrintWriter out) {
        this.ingest = ingest;
        this.progressFile = progressFile;
        this.out = out;
    }

    /** Returns once the history is acknowledged. */
    public void start() {
        if (!catchUp()) {
            return;
        }
        out.println("  demo     history sent for " + FLEET.size() + " hosts");
        Thread live = new Thread(
                () -> {
                    do {
                        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(
                                DemoHost.TICK_MILLIS - System.currentTimeMillis() % DemoHost.TICK_MILLIS));
                    } while (catchUp());
                },
                "demo");
        live.setDaemon(true);
        live.start();
    }

    private boolean catchUp() {
        try {
            long now = System.currentTimeMillis() / DemoHost.TICK_MILLIS;
            String saved =
                    Files.exists(progressFile) ? Files.readString(progressFile).strip() : "";
            long next = Math.max(now - HISTORY_TICKS, saved.matches("\\d{1,18}") ? Long.parseLong(saved) + 1 : 0);
            while (next <= now) {
                long last = Math.min(now, next + TICKS_PER_BATCH - 1);
                for (DemoHost host : FLEET) {
                    for (long first = next; first <= last; ) {
                        Batch batch = host.batch(first, last);
                        send(batch);
                        first = batch.key().seqEnd() + 1;
                    }
                }
                Files.writeString(progressFile, last + "\n");
                next = last + 1;
            }
            return true;
        } catch (IOException | InterruptedException e) {
            out.println("The demo has stopped: " + e.getMessage());
            return false;
        }
    }

    private void send(Batch batch) throws IOException, InterruptedException {
        HttpRequest request = HttpRequest.newBuilder(ingest.resolve("/ingest/v1/batch"))
                .timeout(Duration.ofSeconds(30))
                .header("Content-Type", "application/x-capnp")
                .header("X-Lightmetrics-Agent", batch.key().agentId())
                .header("X-Lightmetrics-Seq-Start", Long.toString(batch.key().seqStart()))
                .header("X-Lightmetrics-Seq-End", Long.toString(batch.key().seqEnd()))
                .POST(HttpRequest.BodyPublishers.ofByteArray(Frames.encode(batch)))
                .build();
        Optional<HttpResponse<String>> response = attempt(request);
        while (response.isEmpty()) {
            Thread.sleep(1000);
            response = attempt(request);
        }
        if (response.get().statusCode() != 200) {
            throw new IOException("ingest answered " + response.get().body());
        }
    }

    /** Empty while ingest or Kafka is restarting. */
    private Optional<HttpResponse<String>> attempt(HttpRequest request) throws InterruptedException {
        try {
            return Optional.of(client.send(request, HttpResponse.BodyHandlers.ofString()))
                    .filter(response -> response.statusCode() < 500);
        } catch (IOException e) {
            return Optional.empty();
        }
    }
}
