package io.tarn.http;

import java.io.IOException;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;
import org.eclipse.jetty.websocket.server.ServerWebSocketContainer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Hands each request to its route, and turns what that throws into an answer. */
final class Dispatcher extends Handler.Abstract {
    private static final Logger LOG = LoggerFactory.getLogger(Dispatcher.class);
    private static final long MAX_DISCARDED_BYTES = 64L << 20;

    private final Router router;
    private final Gate gate;
    private final ServerWebSocketContainer sockets;

    private final Drain drain;

    Dispatcher(Router router, Gate gate, ServerWebSocketContainer sockets, Drain drain) {
        this.drain = drain;
        this.sockets = sockets;
        this.router = router;
        this.gate = gate;
    }

    @Override
    public boolean handle(Request request, Response response, Callback callback) {
        // Only a wait for the client times out; a route has its own deadline.
        request.addIdleTimeoutListener(timeout -> false);
        Exchange exchange = new Exchange(request, response, callback, sockets, drain);
        try {
            Route route = router.find(exchange, gate);
            finish(exchange, unused -> dispatch(route, exchange, response), callback);
        } catch (HttpError e) {
            exchange.discardBodyLater(
                    MAX_DISCARDED_BYTES,
                    () -> finish(exchange, unused -> router.errorFormat().write(exchange, e), callback));
        }
        return true;
    }

    private static void finish(Exchange exchange, Route route, Callback callback) {
        try {
            route.handle(exchange);
            exchange.complete();
        } catch (IOException e) {
            exchange.abandon(e);
        } catch (RuntimeException e) {
            callback.failed(e);
        }
    }

    private void dispatch(Route route, Exchange exchange, Response response) throws IOException {
        HttpError refusal;
        try {
            route.handle(exchange);
            return;
        } catch (HttpError e) {
            refusal = e;
        } catch (RuntimeException e) {
            LOG.error("A request failed", e);
            refusal = new HttpError(500, "internal error; the server's log has the details");
        }
        if (response.isCommitted()) {
            throw new IOException("the response had already begun", refusal);
        }
        exchange.discardBody(MAX_DISCARDED_BYTES);
        router.errorFormat().write(exchange, refusal);
    }
}
