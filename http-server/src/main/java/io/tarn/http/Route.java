package io.tarn.http;

import java.io.IOException;

/** Answers one request, on a thread that may block. It refuses by throwing {@link HttpError}. */
@FunctionalInterface
public interface Route {
    void handle(Exchange exchange) throws IOException;
}
