package io.tarn.http;

import static java.util.Objects.requireNonNullElse;

import io.tarn.config.ListenAddress;
import java.io.IOException;
import java.time.Duration;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.UriCompliance;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.io.EofException;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.NetworkConnectionLimit;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.server.handler.ErrorHandler;
import org.eclipse.jetty.server.handler.GracefulHandler;
import org.eclipse.jetty.util.Callback;
import org.eclipse.jetty.util.thread.QueuedThreadPool;
import org.eclipse.jetty.websocket.server.ServerWebSocketContainer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** An HTTP server on one address. Closing it lets requests in flight finish. */
public final class Listener implements AutoCloseable {
    /** How long the client of a live stream may read nothing. */
    static final Duration STREAM_STALL = Duration.ofMinutes(5);

    private static final Logger LOG = LoggerFactory.getLogger(Listener.class);
    private static final int MAX_HEADER_BYTES = 256 * 1024;
    private static final int MAX_CONNECTIONS = 10_000;
    private static final long MAX_DISCARDED_BYTES = 64L << 20;

    private static final Duration DRAIN = Duration.ofSeconds(10);

    private final Server server;
    private final ServerConnector connector;

    /**
     * Binds and starts.
     *
     * @param role the name of the listener's table in the configuration
     * @param hasTokens without tokens, only loopback is served
     */
    public Listener(String role, ListenAddress address, boolean hasTokens, int threads, Router router)
            throws IOException {
        checkAddress(role, address, hasTokens);
        QueuedThreadPool pool = new QueuedThreadPool(threads + 8, 4);
        pool.setName(role);
        server = new Server(pool);
        connector = new ServerConnector(server, 1, 1, new HttpConnectionFactory(httpConfiguration()));
        connector.setHost(address.host());
        connector.setPort(address.port());

        server.addConnector(connector);
        // A request waits for a thread on its connection, so this bounds that queue as well.
        server.addBean(new NetworkConnectionLimit(MAX_CONNECTIONS, server));
        ServerWebSocketContainer sockets = ServerWebSocketContainer.ensure(server);
        sockets.setIdleTimeout(STREAM_STALL);
        server.setHandler(new GracefulHandler(new Dispatcher(router, hasTokens, sockets)));
        server.setErrorHandler(Listener::writeProtocolError);
        server.setStopTimeout(DRAIN.toMillis());
        try {
            server.start();
        } catch (Exception e) {
            close();
            Throwable cause = requireNonNullElse(e.getCause(), e);
            throw new IOException("cannot listen on " + address + ": " + cause.getMessage(), e);
        }
    }

    /** Throws if the listener may not bind there. A role calls it before it connects to anything. */
    public static void checkAddress(String role, ListenAddress address, boolean hasTokens) {
        if (!hasTokens) {
            LoopbackGuard.checkAddress(role, address);
        }
    }

    private static HttpConfiguration httpConfiguration() {
        HttpConfiguration configuration = new HttpConfiguration();
        configuration.setSendServerVersion(false);
        configuration.setRequestHeaderSize(MAX_HEADER_BYTES);

        // Label names in paths may hold encoded slashes, and no path is ever mapped to a file.
        configuration.setUriCompliance(UriCompliance.LEGACY);
        return configuration;
    }

    private static boolean writeProtocolError(Request request, Response response, Callback callback) {
        response.getHeaders().put(HttpHeader.CONTENT_TYPE, "text/plain; charset=utf-8");
        Content.Sink.write(response, true, request.getAttribute(ErrorHandler.ERROR_MESSAGE) + "\n", callback);
        return true;
    }

    public int port() {
        return connector.getLocalPort();
    }

    @Override
    public void close() {
        try {
            server.stop();
        } catch (Exception e) {
            LOG.warn("Requests were still running when the listener stopped", e);
        }
    }

    private static final class Dispatcher extends Handler.Abstract {
        private final Router router;
        private final boolean hasTokens;
        private final ServerWebSocketContainer sockets;

        Dispatcher(Router router, boolean hasTokens, ServerWebSocketContainer sockets) {
            this.sockets = sockets;
            this.router = router;
            this.hasTokens = hasTokens;
        }

        @Override
        public boolean handle(Request request, Response response, Callback callback) {
            // Only a wait for the client times out; a route has its own deadline.
            request.addIdleTimeoutListener(timeout -> false);
            try {
                Exchange exchange = new Exchange(request, response, callback, sockets);
                dispatch(exchange, response);
                exchange.complete();
            } catch (IOException e) {
                callback.failed(new EofException(e));
            }
            return true;
        }

        private void dispatch(Exchange exchange, Response response) throws IOException {
            HttpError refusal;
            try {
                if (!hasTokens) {
                    LoopbackGuard.checkRequest(exchange);
                }
                router.find(exchange).handle(exchange);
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
}
