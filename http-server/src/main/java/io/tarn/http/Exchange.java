package io.tarn.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.StringWriter;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import java.util.zip.GZIPOutputStream;
import org.eclipse.jetty.http.HttpException;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.io.EofException;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;
import org.eclipse.jetty.util.URIUtil;
import org.eclipse.jetty.websocket.server.ServerWebSocketContainer;
import org.jspecify.annotations.Nullable;

/** One request and its response. */
public final class Exchange {
    private static final int MAX_FORM_BYTES = 2 << 20;
    private static final Duration BODY_GRACE = Duration.ofSeconds(30);
    private static final Duration DISCARD_GRACE = Duration.ofSeconds(2);
    private static final JsonFactory JSON =
            JsonFactory.builder().disable(StreamWriteFeature.AUTO_CLOSE_CONTENT).build();
    private static final Pattern ACCEPTS_GZIP = Pattern.compile("(?i)\\bgzip\\b(?!\\s*;\\s*q=0(\\.0*)?\\s*(,|$))");

    /** Writes a response's JSON. */
    public interface JsonBody {
        void write(JsonGenerator json) throws IOException;
    }

    private final Request request;
    private final Response response;
    private final Callback completion;
    private final ServerWebSocketContainer sockets;
    private final Drain drain;
    private Drain.@Nullable Ticket ticket;
    private boolean administers;
    private @Nullable Parameters parameters;
    private @Nullable Caller caller;
    private BooleanSupplier isStillAdmitted = () -> false;
    private boolean upgraded;

    Exchange(Request request, Response response, Callback completion, ServerWebSocketContainer sockets, Drain drain) {
        this.drain = drain;
        this.completion = completion;
        this.sockets = sockets;
        this.request = request;
        this.response = response;
        setHeader("X-Content-Type-Options", "nosniff");
        if (drain.isStopping()) {
            // The client's next connection goes to another replica.
            setHeader("Connection", "close");
        }
    }

    boolean isListenerStopping() {
        return drain.isStopping();
    }

    /** Makes a stopping listener wait until the answer is sent. Throws if it is too late for that. */
    void holdListener() {
        Drain.Ticket held = drain.enter();
        ticket = held;
        Request.addCompletionListener(request, failure -> held.close());
    }

    void grantAdministration() {
        administers = true;
    }

    /** Whether the caller may learn of every tenant. */
    public boolean administers() {
        return administers;
    }

    /** A live stream asks again before each thing that it sends. */
    void admit(Caller admitted, BooleanSupplier isStill) {
        caller = admitted;
        isStillAdmitted = isStill;
    }

    void countUnder(String routePattern) {
        request.setAttribute(ListenerMetrics.ROUTE, routePattern);
    }

    /** Ends an exchange whose connection has failed. */
    void abandon(IOException cause) {
        if (!response.isCommitted()) {
            request.setAttribute(ListenerMetrics.ABANDONED, true);
        }
        completion.failed(new EofException(cause));
    }

    boolean isAdmitted() {
        return caller != null;
    }

    /** A route that is open to all may have none. */
    public Caller caller() {
        return requireNonNull(caller);
    }

    InetAddress clientInetAddress() {
        return ((InetSocketAddress) request.getConnectionMetaData().getRemoteSocketAddress()).getAddress();
    }

    public String method() {
        return request.getMethod();
    }

    /** Decoded one by one, so an encoded slash stays inside its segment. */
    public List<String> pathSegments() {
        return Stream.of(request.getHttpURI().getPath().split("/", -1))
                .skip(1)
                .map(URIUtil::decodePath)
                .toList();
    }

    /** Throws if the header is given twice with different values. */
    public Optional<String> header(String name) {
        List<String> values = request.getHeaders().getValuesList(name);
        if (values.stream().distinct().count() > 1) {
            throw new HttpError(400, "the header " + name + " is given more than once");
        }
        return values.stream().findFirst().filter(value -> !value.isEmpty());
    }

    /** The content type in lower case, without its parameters; empty text if there is none. */
    public String mediaType() {
        return header("Content-Type").orElse("").split(";", 2)[0].strip().toLowerCase(Locale.ROOT);
    }

    public String clientAddress() {
        return Request.getRemoteAddr(request);
    }

    /** The whole body, or nothing if it is longer than {@code maxBytes}. */
    public Optional<byte[]> body(int maxBytes) {
        if (request.getLength() > maxBytes) {
            return Optional.empty();
        }
        try {
            return Optional.of(input(BODY_GRACE).readNBytes(maxBytes + 1)).filter(bytes -> bytes.length <= maxBytes);
        } catch (IOException e) {
            // Not a 4xx, after which a sender would drop data that may be sound.
            throw new HttpError(503, "the request's body was cut short, or came too slowly; send it again");
        }
    }

    private InputStream input(Duration grace) {
        return new PacedInput(Content.Source.asInputStream(request), grace, System::nanoTime);
    }

    public Parameters parameters() {
        if (parameters == null) {
            byte[] body = body(MAX_FORM_BYTES)
                    .orElseThrow(() -> new HttpError(413, "the form is larger than " + MAX_FORM_BYTES + " bytes"));
            String form = mediaType().equals("application/x-www-form-urlencoded") ? new String(body, UTF_8) : "";
            parameters =
                    new Parameters(form, requireNonNullElse(request.getHttpURI().getQuery(), ""));
        }
        return parameters;
    }

    /** Calls the listener if the client hangs up before the watch is closed. The body must have been read. */
    public DisconnectWatch watchForDisconnect(Runnable listener) {
        return new DisconnectWatch(request, response, listener);
    }

    public void setHeader(String name, String value) {
        response.getHeaders().put(name, value);
    }

    public void respondEmpty(int status) {
        response.setStatus(status);
    }

    public void respondText(int status, String line) throws IOException {
        respond(status, "text/plain", line + "\n");
    }

    public void respond(int status, String mediaType, String text) throws IOException {
        try (OutputStream out = open(status, mediaType + "; charset=utf-8")) {
            out.write(text.getBytes(UTF_8));
        }
    }

    /** Streams the body, compressed if the client accepts gzip. */
    public void respondJson(int status, JsonBody body) throws IOException {
        OutputStream out = open(status, "application/json");
        setHeader("Vary", "Accept-Encoding");
        String accepted = String.join(",", request.getHeaders().getValuesList("Accept-Encoding"));
        if (ACCEPTS_GZIP.matcher(accepted).find()) {
            setHeader("Content-Encoding", "gzip");
            out = new QuickGzip(out);
        }
        // Closed only on success: a body that failed halfway must not look complete.
        JsonGenerator json = JSON.createGenerator(out);
        body.write(json);
        json.close();
    }

    static String text(JsonBody body) throws IOException {
        StringWriter text = new StringWriter();
        try (JsonGenerator json = JSON.createGenerator(text)) {
            body.write(json);
        }
        return text.toString();
    }

    /** The response is this stream, until the route returns. */
    public EventStream respondEvents() {
        response.setStatus(200);
        setHeader("Content-Type", "text/event-stream");
        setHeader("Cache-Control", "no-store");
        // Keeps nginx from holding events back.
        setHeader("X-Accel-Buffering", "no");
        setHeader("Connection", "close");
        request.getConnectionMetaData().getConnection().getEndPoint().setIdleTimeout(Listener.STREAM_STALL.toMillis());
        requireNonNull(ticket).becomeStream();
        return new EventStream(Content.Sink.asOutputStream(response), isStillAdmitted);
    }

    public boolean asksForWebSocket() {
        return request.getHeaders().contains(HttpHeader.UPGRADE, "websocket");
    }

    /** The sender begins once the route has returned. */
    public void respondWebSocket(WebSocket.Sender sender) {
        WebSocket socket = new WebSocket(request.getComponents().getExecutor(), sender, isStillAdmitted, drain);
        try {
            upgraded = sockets.upgrade((asked, answer, callback) -> socket, request, response, completion);
        } catch (HttpException.RuntimeException e) {
            throw new HttpError(400, "the WebSocket handshake is wrong: " + e.getReason());
        }
        if (!upgraded) {
            throw new HttpError(400, "the WebSocket handshake is wrong; it must be of version 13");
        }
    }

    void complete() {
        if (!upgraded) {
            completion.succeeded();
        }
    }

    OutputStream open(int status, String contentType) {
        response.setStatus(status);
        response.getHeaders().remove("Content-Encoding");
        setHeader("Content-Type", contentType);
        return Response.asBufferedOutputStream(request, response);
    }

    /** Reads on for a while after a refusal, because a client that is still sending would miss the answer. */
    void discardBody(long maxBytes) {
        if (request.getLength() > maxBytes || request.getHeaders().contains(HttpHeader.EXPECT)) {
            return;
        }
        InputStream body = input(DISCARD_GRACE);
        byte[] scratch = new byte[8192];
        try {
            long left = maxBytes;
            while (left > 0 && body.readNBytes(scratch, 0, scratch.length) == scratch.length) {
                left -= scratch.length;
            }
        } catch (IOException e) {
            // The body has ended, one way or another.
        }
    }

    /** As {@link #discardBody}, for a client that was not let in: it holds no thread meanwhile. */
    void discardBodyLater(long maxBytes, Runnable then) {
        if (request.getLength() <= 0
                || request.getLength() > maxBytes
                || request.getHeaders().contains(HttpHeader.EXPECT)) {
            then.run();
        } else {
            Content.Source.consumeAll(
                    request,
                    Callback.from(() -> request.getComponents().getExecutor().execute(then)));
        }
    }

    private static final class QuickGzip extends GZIPOutputStream {
        QuickGzip(OutputStream out) throws IOException {
            super(out, 8192);
            def.setLevel(Deflater.BEST_SPEED);
        }
    }
}
