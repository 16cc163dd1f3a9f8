package io.tarn.http;

import io.prometheus.metrics.model.registry.PrometheusRegistry;
import io.tarn.wire.InvalidBatchException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.eclipse.jetty.server.RequestLog;

/** Finds the route for a request. A path segment {@code *} stands for any one segment. */
public final class Router {
    /** Writes a refusal in the form that the listener's clients expect. */
    public interface ErrorFormat {
        void write(Exchange exchange, HttpError error) throws IOException;
    }

    /** A route with no scope needs no token, and a probe answers any address too. */
    private record Entry(String method, List<String> segments, Optional<Scope> scope, boolean isProbe, Route route) {
        boolean matches(List<String> path) {
            return path.size() == segments.size()
                    && IntStream.range(0, path.size())
                            .allMatch(i -> segments.get(i).equals("*")
                                    || segments.get(i).equals(path.get(i)));
        }
    }

    private final List<Entry> entries = new ArrayList<>();
    private final ErrorFormat errorFormat;
    private final ListenerMetrics metrics = new ListenerMetrics();
    private final Scope usualScope;

    /** Every route needs this scope, but those for health, metrics and administration. */
    public Router(Scope usualScope, ErrorFormat errorFormat) {
        this.usualScope = usualScope;
        this.errorFormat = errorFormat;
        for (String method : List.of("GET", "HEAD")) {
            add(method, "/metrics", Optional.of(Scope.SCRAPE), false, metrics::respond);
        }
    }

    /** What {@code /metrics} shows. A label must have few values, and never a tenant's name or data. */
    public PrometheusRegistry metrics() {
        return metrics.registry();
    }

    public Router get(String path, Route route) {
        return add("GET", path, route).add("HEAD", path, route);
    }

    /** For a file that holds no data, and that a browser must load before it can ask for a token. */
    public Router page(String path, Route route) {
        return add("GET", path, Optional.empty(), false, route).add("HEAD", path, Optional.empty(), false, route);
    }

    /** For an answer without end, which HEAD cannot be given. */
    public Router stream(String path, Route route) {
        return add("GET", path, route);
    }

    public Router post(String path, Route route) {
        return add("POST", path, route);
    }

    public Router getOrPost(String path, Route route) {
        return get(path, route).post(path, route);
    }

    /** A POST that acts on every tenant. */
    public Router admin(String path, Route route) {
        return add("POST", path, Optional.of(Scope.ADMIN), false, route);
    }

    /** Adds {@code /-/healthy} and {@code /-/ready}, which a probe may ask without a token. The supplier gives the reason for not being ready, if any. */
    public Router health(Supplier<Optional<String>> whyNotReady) {
        for (String method : List.of("GET", "HEAD")) {
            add(method, "/-/healthy", Optional.empty(), true, exchange -> exchange.respondText(200, "healthy"));
            add(method, "/-/ready", Optional.empty(), true, exchange -> {
                Optional<String> reason = exchange.isListenerStopping() ? Optional.of("stopping") : whyNotReady.get();
                exchange.respondText(
                        reason.isPresent() ? 503 : 200, // The reason may name hosts and paths behind the listener.
                        reason.map(text -> exchange.isAdmitted() ? text : "not ready")
                                .orElse("ready"));
            });
        }
        return this;
    }

    private Router add(String method, String path, Route route) {
        return add(method, path, Optional.of(usualScope), false, route);
    }

    private Router add(String method, String path, Optional<Scope> scope, boolean isProbe, Route route) {
        entries.add(new Entry(method, List.of(path.substring(1).split("/", -1)), scope, isProbe, route));
        return this;
    }

    RequestLog requestLog() {
        return metrics;
    }

    ErrorFormat errorFormat() {
        return errorFormat;
    }

    /** Throws unless the gate lets the request in. */
    Route find(Exchange exchange, Gate gate) {
        gate.checkHeaders(exchange);
        List<String> path = exchange.pathSegments();
        Set<String> allowed = new TreeSet<>();
        for (Entry entry : entries) {
            if (entry.matches(path)) {
                if (entry.method.equals(exchange.method())) {
                    exchange.countUnder("/" + String.join("/", entry.segments));
                    if (entry.isProbe) {
                        gate.admitIfOpen(exchange);
                    } else {
                        entry.scope.ifPresentOrElse(
                                scope -> gate.admit(exchange, scope), () -> gate.checkSource(exchange));
                    }
                    // Probes and scrapes are answered to the last.
                    if (entry.scope.filter(scope -> scope != Scope.SCRAPE).isPresent()) {
                        exchange.holdListener();
                    }
                    return entry.route;
                }
                allowed.add(entry.method);
            }
        }
        gate.checkSource(exchange);
        if (allowed.isEmpty()) {
            throw new HttpError(404, "no such route: " + InvalidBatchException.quote("/" + String.join("/", path)));
        }
        exchange.setHeader("Allow", String.join(", ", allowed));
        throw new HttpError(405, "this route takes " + String.join(" or ", allowed));
    }
}
