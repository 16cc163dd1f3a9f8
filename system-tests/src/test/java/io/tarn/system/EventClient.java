package io.tarn.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.tarn.cli.stack.Ports;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.HttpURLConnection;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/** Reads server-sent events, and only when it is asked to. */
final class EventClient implements AutoCloseable {
    record Sent(String name, JsonNode data) {
        List<String> messages() {
            return Logs.messages(data);
        }

        String cursor() {
            return data.path("cursor").asText();
        }
    }

    private static final Duration PATIENCE = Duration.ofMinutes(1);

    private final HttpURLConnection connection;
    private final BufferedReader lines;

    EventClient(Tenant tenant, String path, Object... parameters) throws IOException {
        connection = (HttpURLConnection) Ports.url(tenant.gatewayPort())
                .resolve(path + "?" + Tenant.form(parameters))
                .toURL()
                .openConnection();
        connection.setRequestProperty("X-Scope-OrgID", tenant.name());
        connection.setReadTimeout((int) PATIENCE.toMillis());
        lines = new BufferedReader(new InputStreamReader(connection.getInputStream(), UTF_8));
        assertThat(connection.getContentType()).isEqualTo("text/event-stream");
    }

    Sent next() throws IOException {
        Instant deadline = Instant.now().plus(PATIENCE);
        String name = "";
        while (true) {
            String line = lines.readLine();
            assertThat(line).as("the stream goes on").isNotNull();
            assertThat(Instant.now()).as("an event comes").isBefore(deadline);
            if (line.startsWith("event: ")) {
                name = line.substring(7);
            } else if (line.startsWith("data: ")) {
                return new Sent(name, new ObjectMapper().readTree(line.substring(6)));
            }
        }
    }

    /** Of updates, and nothing else. */
    List<String> nextMessages(int count) throws IOException {
        List<String> messages = new ArrayList<>();
        while (messages.size() < count) {
            Sent event = next();
            assertThat(event.name()).as(event.data().path("reason").asText()).isEqualTo("log_tail_update");
            messages.addAll(event.messages());
        }
        return messages;
    }

    @Override
    public void close() {
        connection.disconnect();
    }
}
