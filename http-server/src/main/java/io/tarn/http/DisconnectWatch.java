package io.tarn.http;

import java.io.IOException;
import java.time.Duration;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.BufferUtil;
import org.eclipse.jetty.util.thread.Scheduler;
import org.jspecify.annotations.Nullable;

/** Notices a client that hangs up. Jetty does not read a connection while it handles a request, so this does. */
public final class DisconnectWatch implements AutoCloseable {
    private static final Duration INTERVAL = Duration.ofMillis(200);

    private final Request request;
    private final Response response;
    private final Runnable listener;
    private Scheduler.@Nullable Task next;
    private boolean closed;
    private boolean swallowedInput;

    DisconnectWatch(Request request, Response response, Runnable listener) {
        this.request = request;
        this.response = response;
        this.listener = listener;
        schedule();
    }

    private synchronized void schedule() {
        next = request.getComponents().getScheduler().schedule(this::probe, INTERVAL);
    }

    private synchronized void probe() {
        if (closed) {
            return;
        }
        int read;
        try {
            read = request.getConnectionMetaData().getConnection().getEndPoint().fill(BufferUtil.allocate(1));
        } catch (IOException e) {
            read = -1;
        }
        if (read < 0) {
            request.getComponents().getExecutor().execute(listener);
        } else {
            swallowedInput |= read > 0;
            schedule();
        }
    }

    @Override
    public synchronized void close() {
        closed = true;
        if (next != null) {
            next.cancel();
        }
        if (swallowedInput) {
            // Part of a pipelined request is gone. Closing the connection tells the client to send it again.
            response.getHeaders().put(HttpHeader.CONNECTION, "close");
        }
    }
}
