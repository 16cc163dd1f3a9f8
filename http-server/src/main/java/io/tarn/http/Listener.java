package io.tarn.http;

import static java.util.Objects.requireNonNullElse;

import io.tarn.config.ListenAddress;
import io.tarn.config.ListenerSettings;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import javax.net.ssl.SSLContext;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.UriCompliance;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.io.EndPoint;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.NetworkConnectionLimit;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.server.SecureRequestCustomizer;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.server.SslConnectionFactory;
import org.eclipse.jetty.server.handler.ErrorHandler;
import org.eclipse.jetty.util.Callback;
import org.eclipse.jetty.util.ssl.SslContextFactory;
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

    /** Time for a load balancer to see readiness fail. */
    private static final Duration USUAL_DRAIN_DELAY = Duration.ofSeconds(5);

    /** For streams to end, and for requests that were cut to cancel their work. */
    private static final Duration WIND_DOWN = Duration.ofSeconds(3);

    private static final Duration RELOAD_EVERY = Duration.ofSeconds(1);

    private final ListenerSettings settings;
    private final Drain drain = new Drain();
    private final Server server;
    private final Gate gate;
    private final Optional<Reloaded<SSLContext>> keys;
    private final SslContextFactory.Server tls = new SslContextFactory.Server();
    private final ServerConnector connector;

    /** Binds and starts. */
    public Listener(ListenerSettings settings, int threads, Router router) throws IOException {
        this.settings = settings;
        gate = new Gate(settings);
        keys = settings.tls()
                .map(files -> new Reloaded<>(
                        List.of(files.certificateFile(), files.keyFile()), () -> ServerKeys.load(files)));
        ListenAddress address = settings.address();
        if (keys.isEmpty() && !LoopbackGuard.isLoopback(address)) {
            LOG.warn(
                    "{} has no certificate_file, so tokens reach it unencrypted unless a proxy ends TLS",
                    settings.role());
        }
        QueuedThreadPool pool = new QueuedThreadPool(threads + 8, 4);
        pool.setName(settings.role());
        server = new Server(pool);
        HttpConnectionFactory http = new HttpConnectionFactory(httpConfiguration());
        if (keys.isPresent()) {
            tls.setSslContext(keys.get().get());
            tls.setIncludeProtocols("TLSv1.3");
            connector = new ServerConnector(server, 1, 1, new SslConnectionFactory(tls, http.getProtocol()), http);
        } else {
            connector = new ServerConnector(server, 1, 1, http);
        }
        connector.setHost(address.host());
        connector.setPort(address.port());

        server.addConnector(connector);
        // A request waits for a thread on its connection, so this bounds that queue as well.
        server.addBean(new NetworkConnectionLimit(MAX_CONNECTIONS, server));
        ServerWebSocketContainer sockets = ServerWebSocketContainer.ensure(server);
        sockets.setIdleTimeout(STREAM_STALL);
        server.setHandler(new Dispatcher(router, gate, sockets, drain));
        server.setRequestLog(router.requestLog());
        server.setErrorHandler(Listener::writeProtocolError);

        try {
            server.start();
        } catch (Exception e) {
            stop();
            Throwable cause = requireNonNullElse(e.getCause(), e);
            throw new IOException("cannot listen on " + address + ": " + cause.getMessage(), e);
        }
        server.getScheduler().schedule(this::reload, RELOAD_EVERY);
    }

    /**
     * Throws if the listener may not bind there, or one of its files is wrong. A role calls it before it connects to anything.
     * Nothing is kept: connecting may take long, and a token that is revoked meanwhile must not be let in.
     */
    public static void check(ListenerSettings settings) {
        new Gate(settings);
        settings.tls().ifPresent(ServerKeys::load);
    }

    /** It ends with the server's scheduler. */
    private void reload() {
        try {
            gate.refresh();
            if (keys.isPresent() && keys.get().refresh()) {
                tls.reload(factory -> factory.setSslContext(keys.get().get()));
            }
        } catch (Throwable e) {
            LOG.error("Tokens or certificates could not be read again", e);
        }
        server.getScheduler().schedule(this::reload, RELOAD_EVERY);
    }

    private static HttpConfiguration httpConfiguration() {
        HttpConfiguration configuration = new HttpConfiguration();
        configuration.setSendServerVersion(false);
        // Behind a load balancer, Host need not be a name in the certificate.
        configuration.addCustomizer(new SecureRequestCustomizer(/* sniHostCheck= */ false));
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
        close(() -> {});
    }

    /** The action makes the live streams end. It runs once no new one can begin. */
    public void close(Runnable endStreams) {
        try {
            if (server.isRunning()) {
                drain(endStreams);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } finally {
            stop();
        }
    }

    /** Jetty's graceful stop would close the port to probes, and cut any upload that pauses for a second. */
    private void drain(Runnable endStreams) throws InterruptedException {
        ListenerSettings.Draining draining = settings.draining();
        drain.begin();
        Thread.sleep(draining.delay()
                .orElse(LoopbackGuard.isLoopback(settings.address()) ? Duration.ZERO : USUAL_DRAIN_DELAY)
                .toMillis());
        drain.refuseNew();
        endStreams.run();
        int unfinished = drain.awaitRequests(draining.timeout());
        drain.awaitStreams(WIND_DOWN);
        if (unfinished > 0) {
            LOG.warn("{} requests outlasted {}.drain_timeout, and get no answer", unfinished, settings.role());
        }
        // A query takes this for a client that has gone, and cancels its statement.
        connector.getConnectedEndPoints().forEach(EndPoint::close);
        drain.awaitRequests(WIND_DOWN);
    }

    private void stop() {
        try {
            server.stop();
        } catch (Exception e) {
            LOG.warn("The listener did not stop cleanly", e);
        }
    }
}
