package io.tarn.gateway.http;

import com.fasterxml.jackson.core.JsonGenerator;
import io.tarn.config.QuerySettings;
import io.tarn.gateway.eval.QueryContext;
import io.tarn.gateway.eval.QueryException;
import io.tarn.http.DisconnectWatch;
import io.tarn.http.Exchange;
import io.tarn.http.HttpError;
import io.tarn.http.Route;
import io.tarn.iceberg.maintenance.RunRequest;
import java.io.IOException;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.BiFunction;

/** What every route of the API shares: the tenant, the deadline, the limit on concurrency, and the envelope. */
final class Api {
    /** Does a route's work, and returns what writes the fields of its answer. */
    interface Endpoint {
        Exchange.JsonBody answer(ApiRequest request, QueryContext context);
    }

    /** What is done with a result while its query still has its turn. */
    private interface Finish<T> {
        void with(T result, QueryContext context) throws IOException;
    }

    static final String TOO_COMPLEX = "a regular expression in the query is too complex";

    private static final int STATUS_CLIENT_GONE = 499;

    private final QuerySettings settings;
    private final Semaphore running;
    private final Semaphore admitted;

    Api(QuerySettings settings) {
        this.settings = settings;
        this.running = new Semaphore(settings.maxConcurrent(), true);
        this.admitted = new Semaphore(settings.maxConcurrent() + settings.maxQueued());
    }

    /** The usual answer: one field, {@code data}. */
    static Exchange.JsonBody data(Exchange.JsonBody value) {
        return json -> {
            json.writeFieldName("data");
            value.write(json);
        };
    }

    /** A route that waits for its turn, and keeps it until its answer is sent. */
    Route query(Endpoint endpoint) {
        return answering(settings.timeout(), true, withStatus(endpoint));
    }

    /** As {@link #query}, for an answer without {@code status}. */
    Route bareQuery(Endpoint endpoint) {
        return answering(settings.timeout(), true, endpoint);
    }

    /** Does some work as a query, for a route that goes on without a turn. Empty if it failed, which the client has been told. */
    <T> Optional<T> prepare(Exchange exchange, BiFunction<ApiRequest, QueryContext, T> work) throws IOException {
        return serve(exchange, settings.timeout(), true, work, (result, context) -> {});
    }

    /** A route that only waits, and so takes no turn from the queries. */
    Route waiting(Endpoint endpoint) {
        return answering(RunRequest.LIFETIME, false, withStatus(endpoint));
    }

    private static Endpoint withStatus(Endpoint endpoint) {
        return (request, context) -> {
            Exchange.JsonBody fields = endpoint.answer(request, context);
            return json -> {
                json.writeStringField("status", "success");
                fields.write(json);
            };
        };
    }

    private Route answering(Duration longest, boolean takesTurn, Endpoint endpoint) {
        return exchange -> serve(
                exchange,
                longest,
                takesTurn,
                endpoint::answer,
                (fields, context) -> exchange.respondJson(200, json -> writeSuccess(json, fields, context)));
    }

    private <T> Optional<T> serve(
            Exchange exchange,
            Duration longest,
            boolean takesTurn,
            BiFunction<ApiRequest, QueryContext, T> work,
            Finish<T> finish)
            throws IOException {
        String tenant = exchange.caller().tenant();
        ApiRequest request = new ApiRequest(exchange.parameters(), exchange.pathSegments(), settings);
        if (!admitted.tryAcquire()) {
            throw new HttpError(
                    503, "too many queries are running and waiting (query.max_concurrent, query.max_queued)");
        }
        boolean hasTurn = false;
        try (QueryContext context = new QueryContext(
                tenant,
                settings,
                Collections.min(List.of(longest, request.duration("timeout").orElse(settings.timeout()))))) {
            T result;
            try (DisconnectWatch unused = exchange.watchForDisconnect(context::cancel)) {
                while (takesTurn && !hasTurn) {
                    context.check();
                    hasTurn = running.tryAcquire(100, TimeUnit.MILLISECONDS);
                }
                result = work.apply(request, context);
            }
            finish.with(result, context);
            return Optional.of(result);
        } catch (QueryException e) {
            writeError(
                    exchange,
                    statusOf(e.kind()),
                    e.kind().name().toLowerCase(Locale.ROOT),
                    String.valueOf(e.getMessage()));
        } catch (StackOverflowError e) {
            // RE2/J recurses along a pattern as it matches.
            writeError(exchange, 422, "execution", TOO_COMPLEX);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new HttpError(503, "the gateway is stopping");
        } finally {
            running.release(hasTurn ? 1 : 0);
            admitted.release();
        }
        return Optional.empty();
    }

    private static void writeSuccess(JsonGenerator json, Exchange.JsonBody fields, QueryContext context)
            throws IOException {
        json.writeStartObject();
        fields.write(json);
        if (!context.warnings().isEmpty()) {
            Json.texts(json, "warnings", context.warnings());
        }
        if (!context.infos().isEmpty()) {
            Json.texts(json, "infos", context.infos());
        }
        json.writeEndObject();
    }

    private static int statusOf(QueryException.Kind kind) {
        return switch (kind) {
            case BAD_DATA -> 400;
            case EXECUTION -> 422;
            case TIMEOUT, UNAVAILABLE -> 503;
            case CANCELED -> STATUS_CLIENT_GONE;
        };
    }

    static void writeError(Exchange exchange, HttpError error) throws IOException {
        String type =
                switch (error.status()) {
                    case 404 -> "not_found";
                    case 500 -> "internal";
                    case 503 -> "unavailable";
                    default -> "bad_data";
                };
        writeError(exchange, error.status(), type, error.getMessage());
    }

    private static void writeError(Exchange exchange, int status, String type, String message) throws IOException {
        if (exchange.pathSegments().indexOf("loki") == 0) {
            // Grafana's Loki data source shows the body as it is.
            exchange.respondText(status, message);
            return;
        }
        exchange.respondJson(status, json -> {
            json.writeStartObject();
            json.writeStringField("status", "error");
            json.writeStringField("errorType", type);
            json.writeStringField("error", message);
            json.writeEndObject();
        });
    }

    /** Cuts a list to a client's limit, and says so. */
    static <T> List<T> truncate(List<T> items, Optional<Integer> limit, QueryContext context) {
        if (items.size() <= limit.orElse(Integer.MAX_VALUE)) {
            return items;
        }
        context.warn("results truncated due to limit");
        return items.subList(0, limit.orElseThrow());
    }
}
