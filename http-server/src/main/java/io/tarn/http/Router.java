package io.tarn.http;

import io.tarn.wire.InvalidBatchException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Finds the route for a request. A path segment {@code *} stands for any one segment. */
public final class Router {
    /** Writes a refusal in the form that the listener's clients expect. */
    public interface ErrorFormat {
        void write(Exchange exchange, HttpError error) throws IOException;
    }

    private record Entry(String method, List<String> segments, Route route) {
        boolean matches(List<String> path) {
            return path.size() == segments.size()
                    && IntStream.range(0, path.size())
                            .allMatch(i -> segments.get(i).equals("*")
                                    || segments.get(i).equals(path.get(i)));
        }
    }

    private final List<Entry> entries = new ArrayList<>();
    private final ErrorFormat errorFormat;

    public Router(ErrorFormat errorFormat) {
        this.errorFormat = errorFormat;
    }

    public Router get(String path, Route route) {
        return add("GET", path, route).add("HEAD", path, route);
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

    /** Adds {@code /-/healthy} and {@code /-/ready}. The supplier gives the reason for not being ready, if any. */
    public Router health(Supplier<Optional<String>> whyNotReady) {
        get("/-/healthy", exchange -> exchange.respondText(200, "healthy"));
        return get("/-/ready", exchange -> {
            Optional<String> reason = whyNotReady.get();
            exchange.respondText(reason.isPresent() ? 503 : 200, reason.orElse("ready"));
        });
    }

    private Router add(String method, String path, Route route) {
        entries.add(new Entry(method, List.of(path.substring(1).split("/", -1)), route));
        return this;
    }

    ErrorFormat errorFormat() {
        return errorFormat;
    }

    Route find(Exchange exchange) {
        List<String> path = exchange.pathSegments();
        Set<String> allowed = new TreeSet<>();
        for (Entry entry : entries) {
            if (entry.matches(path)) {
                if (entry.method.equals(exchange.method())) {
                    return entry.route;
                }
                allowed.add(entry.method);
            }
        }
        if (allowed.isEmpty()) {
            throw new HttpError(404, "no such route: " + InvalidBatchException.quote("/" + String.join("/", path)));
        }
        exchange.setHeader("Allow", String.join(", ", allowed));
        throw new HttpError(405, "this route takes " + String.join(" or ", allowed));
    }
}
