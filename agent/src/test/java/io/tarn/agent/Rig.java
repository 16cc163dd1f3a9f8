package io.tarn.agent;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.tarn.agent.notice.Notices;
import io.tarn.agent.queue.DiskQueue;
import io.tarn.agent.queue.Outbox;
import io.tarn.agent.queue.Uploader;
import io.tarn.agent.settings.AgentSettings;
import io.tarn.sender.Destination;
import io.tarn.sender.IngestClient;
import io.tarn.sender.Outcome;
import io.tarn.wire.Batch;
import io.tarn.wire.InvalidBatchException;
import io.tarn.wire.Limits;
import io.tarn.wire.LogRecord;
import io.tarn.wire.frame.Frames;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.ToIntFunction;

/** An agent's queue and uploader, with a server that keeps what it is sent. */
public final class Rig implements AutoCloseable {
    public final List<String> said = new CopyOnWriteArrayList<>();
    public final Notices notices = new Notices(said::add);
    public final List<Batch> received = new CopyOnWriteArrayList<>();
    public final HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    public final Path folder;

    public volatile ToIntFunction<Batch> status = batch -> 200;
    public String id = "web-1";
    public AgentSettings settings;
    public DiskQueue queue;
    public Outbox outbox;
    public Uploader uploader;

    public Rig(Path folder) throws IOException {
        this.folder = folder;
        server.createContext("/ingest/v1/batch", this::take);
        server.start();
    }

    public URI url() {
        return AgentSettings.localUrl(server.getAddress().getPort());
    }

    /** As a new process would. In the settings, URL stands for the server. */
    public void start(String toml) throws IOException {
        if (queue != null) {
            queue.close();
        }
        settings = AgentSettings.load(Optional.of(Files.writeString(
                folder.resolve("agent.toml"), "agent.id = '" + id + "'\n" + toml.replace("URL", url().toString()))));
        queue = new DiskQueue(folder.resolve("state"), settings.id(), settings.queueBytes(), notices);
        outbox = new Outbox(queue, settings.hostLabels(), notices, false);
        uploader = new Uploader(queue, new IngestClient(Destination.of(url())), notices);
    }

    /** Uploads all that is queued, and hands it over. */
    public List<Batch> drain() {
        Optional<Outcome> failure = uploader.drain();
        assertThat(failure).isEmpty();
        List<Batch> batches = List.copyOf(received);
        received.clear();
        return batches;
    }

    public List<LogRecord> drainLogs() {
        return drain().stream().flatMap(batch -> batch.logs().stream()).toList();
    }

    public List<String> drainMessages() {
        return drainLogs().stream().map(LogRecord::message).toList();
    }

    private void take(HttpExchange exchange) throws IOException {
        try {
            Batch batch = Frames.decode(exchange.getRequestBody().readAllBytes(), Limits.DEFAULT);
            int answer = status.applyAsInt(batch);
            if (answer == 200) {
                received.add(batch);
            }
            respond(
                    exchange,
                    answer,
                    answer == 200
                            ? "{\"status\":\"ok\",\"duplicate\":false}"
                            : "{\"status\":\"error\",\"error\":\"as planned\"}");
        } catch (InvalidBatchException e) {
            respond(
                    exchange,
                    500,
                    "{\"status\":\"error\",\"error\":\"" + e.getMessage().replace('"', '\'') + "\"}");
        }
    }

    public static void respond(HttpExchange exchange, int status, String text) throws IOException {
        byte[] body = text.getBytes(UTF_8);
        // On a kept connection, this server's answers wait for delayed acknowledgements.
        exchange.getResponseHeaders().set("Connection", "close");
        exchange.sendResponseHeaders(status, body.length);
        exchange.getResponseBody().write(body);
        exchange.close();
    }

    @Override
    public void close() throws IOException {
        server.stop(0);
        queue.close();
    }
}
