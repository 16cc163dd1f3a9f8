package io.tarn.gateway.http;

import com.fasterxml.jackson.core.JsonGenerator;
import io.tarn.config.QuerySettings;
import io.tarn.gateway.eval.QueryContext;
import io.tarn.gateway.eval.QueryException;
import io.tarn.http.DisconnectWatch;
import io.tarn.http.Exchange;
import io.tarn.http.HttpError;
import io.tarn.http.Route;
import io.tarn.http.Tokens;
import io.tarn.iceberg.maintenance.RunRequest;
import java.io.IOException;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/** What every route of the API shares: the tenant, the deadline, the limit on concurrency, and the envelope. */
final class Api {
    /** Does a route's work, and returns what writes the fields of its answer. */
    interface Endpoint {
        Exchange.JsonBody answer(ApiRequest request, QueryContext context);
    }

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
        return exchange -> serve(exchange, settings.timeout(), true, endpoint);
    }

    /** A route that only waits, and so takes no turn from the queries. */
    Route waiting(Endpoint endpoint) {
        return exchange -> serve(exchange, RunRequest.LIFETIME, false, endpoint);
    }

    private void serve(Exchange exchange, Duration longest, boolean takesTurn, Endpoint endpoint) throws IOException {
        String tenant = Tokens.NONE.identify(exchange).tenant();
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
            Exchange.JsonBody fields;
            try (DisconnectWatch unused = exchange.watchForDisconnect(context::cancel)) {
                while (takesTurn && !hasTurn) {
                    context.check();
                    hasTurn = running.tryAcquire(100, TimeUnit.MILLISECONDS);
                }
                fields = endpoint.answer(request, context);
            }
            exchange.respondJson(200, json -> writeSuccess(json, fields, context));
        } catch (QueryException e) {
            writeError(
                    exchange,
                    statusOf(e.kind()),
                    e.kind().name().toLowerCase(Locale.ROOT),
                    String.valueOf(e.getMessage()));
        } catch (StackOverflowError e) {
            // RE2/J recurses along a pattern as it matches.
            writeError(exchange, 422, "execution", "a regular expression in the query is too complex");
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new HttpError(503, "the gateway is stopping");
        } finally {
            running.release(hasTurn ? 1 : 0);
            admitted.release();
        }
    }

    private static void writeSuccess(JsonGenerator json, Exchange.JsonBody fields, QueryContext context)
            throws IOException {
        json.writeStartObject();
        json.writeStringField("status", "success");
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
