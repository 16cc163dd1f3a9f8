package io.tarn.ingest;

import io.tarn.config.IngestSettings;
import io.tarn.config.TarnConfig;
import io.tarn.http.Exchange;
import io.tarn.http.HttpError;
import io.tarn.http.Listener;
import io.tarn.http.Router;
import io.tarn.http.Scope;
import io.tarn.ingest.kafka.Appender;
import io.tarn.ingest.kafka.Receipts;
import io.tarn.ingest.kafka.Topics;
import io.tarn.wire.InvalidBatchException;
import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/** The ingest role. */
public final class IngestServer implements AutoCloseable {
    private static final Duration WAIT_FOR_PLACE = Duration.ofSeconds(5);
    private static final int THREADS_PER_PLACE = 4;

    private final Semaphore places;
    private final Appender appender;
    private final Receipts receipts;
    private final Listener listener;

    /** Returns once it takes requests. */
    public IngestServer(TarnConfig config) throws IOException {
        IngestSettings settings = config.ingest();
        Listener.check(settings.listener());
        places = new Semaphore(settings.concurrentRequests(), true);
        Topics.ensure(config);
        appender = new Appender(config.kafka(), config.limits());
        receipts = new Receipts(config.kafka(), settings.rememberedBatches(), appender);

        Upload batches = new BatchUpload(config.limits(), appender, receipts);
        Upload remoteWrite = new RemoteWriteUpload(config.limits(), appender);
        Upload loki = new LokiUpload(config.limits(), appender);
        Router router = new Router(Scope.WRITE, IngestServer::writeError)
                .health(Optional::empty)
                .post("/ingest/v1/batch", exchange -> admit(exchange, batches))
                .post("/loki/api/v1/push", exchange -> admit(exchange, loki))
                .post("/api/v1/write", exchange -> {
                    RemoteWriteUpload.reportWritten(exchange, 0, 0);
                    admit(exchange, remoteWrite);
                });
        try {
            listener = new Listener(settings.listener(), THREADS_PER_PLACE * settings.concurrentRequests(), router);
        } catch (IOException e) {
            receipts.close();
            appender.close();
            throw e;
        }
    }

    private void admit(Exchange exchange, Upload upload) throws IOException {

        takePlace();
        try {
            upload.handle(exchange, exchange.caller());
        } catch (InvalidBatchException e) {
            throw new HttpError(
                    e.kind() == InvalidBatchException.Kind.OVER_LIMIT ? 413 : 400, String.valueOf(e.getMessage()));
        } finally {
            places.release();
        }
    }

    private void takePlace() {
        try {
            if (places.tryAcquire(WAIT_FOR_PLACE.toMillis(), TimeUnit.MILLISECONDS)) {
                return;
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        // Not 429, on which stock Prometheus drops its samples.
        throw new HttpError(503, "too many requests at once (ingest.concurrent_requests); send it again");
    }

    private static void writeError(Exchange exchange, HttpError error) throws IOException {
        if (error.status() == 503) {
            exchange.setHeader("Retry-After", "2");
        }
        exchange.respondJson(error.status(), json -> {
            json.writeStartObject();
            json.writeStringField("status", "error");
            json.writeStringField("error", error.getMessage());
            json.writeEndObject();
        });
    }

    public int port() {
        return listener.port();
    }

    @Override
    public void close() {
        listener.close();
        receipts.close();
        appender.close();
    }
}
