package io.tarn.gateway.http;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.tarn.config.QuerySettings;
import io.tarn.gateway.eval.Backend;
import io.tarn.gateway.eval.QueryException;
import io.tarn.gateway.eval.status.Cardinality;
import io.tarn.gateway.eval.status.Reading;
import io.tarn.gateway.eval.status.Status;
import io.tarn.http.Exchange;
import io.tarn.http.HttpError;
import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.function.Function;

/** The status routes. They have places of their own, so that they answer while queries are refused. */
final class StatusEndpoints {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final int MAX_WAITING = 8;
    private static final int USUAL_LIMIT = 10;

    /** Longer than it takes to give up on a service. */
    private static final Duration WAIT = Duration.ofSeconds(15);

    private final Backend backend;
    private final QuerySettings settings;
    private final Semaphore tenantsPlaces = new Semaphore(MAX_WAITING / 2);
    private final Semaphore administratorsPlaces = new Semaphore(MAX_WAITING / 2);

    StatusEndpoints(Backend backend, QuerySettings settings) {
        this.backend = backend;
        this.settings = settings;
    }

    void tarn(Exchange exchange) throws IOException {
        answer(exchange, request -> status(backend, exchange, request));
    }

    /** As far as the caller may see it. */
    static ObjectNode status(Backend backend, Exchange exchange, ApiRequest request) {
        int limit = limit(request);
        boolean ofAll = !request.flag("tenant_only") && exchange.administers();
        Optional<String> tenant =
                ofAll ? Optional.empty() : Optional.of(exchange.caller().tenant());
        Status status = backend.monitor().status(tenant, WAIT);
        return new StatusJson(tenant, limit).tarn(status, backend.monitor().cardinality(tenant, WAIT));
    }

    void tsdb(Exchange exchange) throws IOException {
        answer(exchange, request -> {
            int limit = limit(request);
            Optional<String> tenant = Optional.of(exchange.caller().tenant());
            backend.monitor().status(tenant, WAIT);
            Reading<Cardinality> reading = backend.monitor().cardinality(tenant, WAIT);
            Cardinality cardinality = reading.current()
                    .orElseThrow(() -> new HttpError(
                            503, reading.fault().orElse("the series are still being counted; ask again")));
            return new StatusJson(tenant, limit).tsdb(cardinality, reading.asOf());
        });
    }

    private static int limit(ApiRequest request) {
        int limit = request.limit("limit").orElse(USUAL_LIMIT);
        if (limit > Cardinality.MAX_LISTED) {
            throw ApiRequest.invalid("limit", "it may be " + Cardinality.MAX_LISTED + " at most");
        }
        return limit;
    }

    private void answer(Exchange exchange, Function<ApiRequest, ObjectNode> data) throws IOException {
        ApiRequest request = new ApiRequest(exchange.parameters(), exchange.pathSegments(), settings);
        Semaphore places = exchange.administers() ? administratorsPlaces : tenantsPlaces;
        if (!places.tryAcquire()) {
            throw new HttpError(503, "too many requests wait for the status");
        }
        try {
            ObjectNode body = JSON.createObjectNode().put("status", "success").set("data", data.apply(request));
            exchange.respondJson(200, json -> JSON.writeTree(json, body));
        } catch (QueryException e) {
            // Only a parameter can be wrong: the monitor reports its failures.
            throw new HttpError(400, String.valueOf(e.getMessage()));
        } finally {
            places.release();
        }
    }
}
