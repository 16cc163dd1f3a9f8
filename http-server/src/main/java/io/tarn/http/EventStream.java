package io.tarn.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/** A response of server-sent events. Each call returns once the connection has taken its bytes. */
public final class EventStream {
    private final OutputStream out;

    private final BooleanSupplier isAdmitted;

    EventStream(OutputStream out, BooleanSupplier isAdmitted) {
        this.isAdmitted = isAdmitted;
        this.out = out;
    }

    /** The name and the id are the server's own, and on one line. JSON has no line break either. */
    public void send(String name, Optional<String> id, Exchange.JsonBody data) throws IOException {
        write("event: " + name + "\n" + id.map(text -> "id: " + text + "\n").orElse("") + "data: "
                + Exchange.text(data));
    }

    /** A comment, which keeps proxies from closing the connection, and finds out whether the client has gone. */
    public void keepAlive() throws IOException {
        write(":");
    }

    /** Moves the place where a client resumes, with no event. */
    public void sendId(String id) throws IOException {
        write("id: " + id);
    }

    private void write(String lines) throws IOException {
        if (!isAdmitted.getAsBoolean()) {
            throw new IOException("the token is revoked");
        }
        out.write((lines + "\n\n").getBytes(UTF_8));
        out.flush();
    }
}
