package io.tarn.gateway.http;

import com.fasterxml.jackson.core.JsonGenerator;
import io.tarn.gateway.eval.Backend;
import io.tarn.gateway.eval.QueryException;
import io.tarn.gateway.eval.logs.EventSearch;
import io.tarn.gateway.eval.logs.Live;
import io.tarn.gateway.eval.logs.Page;
import io.tarn.gateway.eval.logs.Period;
import io.tarn.http.EventStream;
import io.tarn.http.Exchange;
import io.tarn.http.HttpError;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Semaphore;

/** The live streams. Each keeps a thread, so their number is bounded. */
final class StreamEndpoints {
    private static final Duration CHANGES_EVERY = Duration.ofSeconds(1);

    private interface Body {
        void run() throws IOException;
    }

    private final Backend backend;
    private final Api api;
    private final Semaphore places;

    StreamEndpoints(Backend backend, Api api, int maxStreams) {
        this.backend = backend;
        this.api = api;
        this.places = new Semaphore(maxStreams);
    }

    void logs(Exchange exchange) throws IOException {
        // A browser that connects again keeps its URL, so the header is the newer of the two.
        Optional<String> lastEvent = exchange.header("Last-Event-ID");
        inPlace(() -> {
            Optional<LogStream> stream = api.prepare(exchange, (request, context) -> {
                EventSearch search = EventEndpoints.logSearch(request);
                return lastEvent
                        .or(() -> request.text("after"))
                        .map(after -> LogStream.resuming(backend, search, Cursors.readStream(after), context))
                        .orElseGet(() -> LogStream.beginning(
                                backend,
                                search,
                                Page.Request.newest(
                                        EventEndpoints.period(request),
                                        request.lineLimit("limit", EventEndpoints.USUAL_LIMIT)),
                                context));
            });
            if (stream.isPresent()) {
                stream.get().run(new LogEvents(exchange.respondEvents()));
            }
        });
    }

    void lokiTail(Exchange exchange) throws IOException {
        if (!exchange.asksForWebSocket()) {
            throw new HttpError(400, "this route is a WebSocket; for server-sent events, use /api/v1/logs/tail");
        }
        // The place itself is taken once the socket is open, since an upgrade can fail without a word.
        if (places.availablePermits() == 0) {
            throw tooMany();
        }
        api.prepare(
                        exchange,
                        (request, context) -> LogStream.beginning(
                                backend,
                                EventSearch.of(LokiQueries.logQuery(request, "query", request.requiredText("query"))),
                                Page.Request.newest(
                                        new Period(
                                                NanoTimes.lokiSpan(request, LokiQueries.USUAL_RANGE)
                                                        .start(),
                                                Long.MAX_VALUE),
                                        request.lineLimit("limit", EventEndpoints.USUAL_LIMIT)),
                                context))
                .ifPresent(stream ->
                        exchange.respondWebSocket(socket -> inPlace(() -> stream.run(new LokiFrames(socket)))));
    }

    void changes(Exchange exchange) throws IOException {
        String tenant = exchange.caller().tenant();
        inPlace(() -> {
            try (Live.ChangeFeed feed = backend.live().changes(tenant)) {
                EventStream events = exchange.respondEvents();
                events.keepAlive();
                while (true) {
                    Optional<Live.Change> change = feed.next(CHANGES_EVERY);
                    if (change.isPresent()) {
                        events.send("changes", Optional.empty(), json -> write(json, change.get()));
                    } else {
                        events.keepAlive();
                    }
                }
            } catch (QueryException e) {
                // The gateway is stopping, and the client will connect again.
            }
        });
    }

    private static void write(JsonGenerator json, Live.Change change) throws IOException {
        json.writeStartObject();
        Json.texts(json, "hosts", List.copyOf(change.hosts()));
        Json.texts(json, "metrics", List.copyOf(change.metrics()));
        json.writeBooleanField("logs", change.logs());
        json.writeBooleanField("alerts", change.alerts());
        json.writeBooleanField("truncated", change.truncated());
        json.writeEndObject();
    }

    private void inPlace(Body body) throws IOException {
        if (!places.tryAcquire()) {
            throw tooMany();
        }
        try {
            body.run();
        } finally {
            places.release();
        }
    }

    private static HttpError tooMany() {
        return new HttpError(503, "too many live streams are open (query.max_streams)");
    }
}
