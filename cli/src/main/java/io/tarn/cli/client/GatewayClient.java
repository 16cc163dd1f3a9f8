package io.tarn.cli.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.tarn.sender.Destination;
import io.tarn.sender.Endpoint;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/** Calls the gateway's API. */
public final class GatewayClient {
    private static final ObjectMapper JSON = new ObjectMapper();

    private final HttpClient client;
    private final Destination gateway;
    private final URI url;

    public GatewayClient(Destination gateway) {
        HttpClient.Builder builder =
                HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).connectTimeout(Duration.ofSeconds(10));
        gateway.caFile().map(Endpoint::trusting).ifPresent(builder::sslContext);
        this.client = builder.build();
        this.gateway = gateway;
        this.url = gateway.url();
    }

    /** Takes the name and the data of a server-sent event, and tells whether to read on. An id with no event comes with no name, as a {@code cursor}. */
    public interface EventListener {
        boolean on(String name, JsonNode data) throws IOException;
    }

    /** The answer, if it is a success. The gateway bounds how long it takes. */
    public JsonNode post(String path, Map<String, String> parameters) throws IOException, InterruptedException {
        return post(path, List.copyOf(parameters.entrySet()));
    }

    /** A name may come more than once. */
    public JsonNode post(String path, List<Map.Entry<String, String>> parameters)
            throws IOException, InterruptedException {
        HttpResponse<InputStream> response = send(request(path)
                .header("Content-Type", "application/x-www-form-urlencoded")
                .POST(HttpRequest.BodyPublishers.ofString(form(parameters))));
        JsonNode answer = read(response);
        if (response.statusCode() != 200
                || !(answer.has("records") || answer.path("status").asText().equals("success"))) {
            throw refusal(response, answer);
        }
        return answer;
    }

    /** Returns when the listener has had enough, or the stream ends. Throws {@link Unreachable} if it breaks, or the gateway is down or busy. */
    public void listen(String path, List<Map.Entry<String, String>> parameters, EventListener listener)
            throws IOException, InterruptedException {
        HttpResponse<InputStream> response = send(request(path + "?" + form(parameters)));
        if (response.statusCode() != 200) {
            throw refusal(response, read(response));
        }
        try (BufferedReader lines = new BufferedReader(new InputStreamReader(response.body(), UTF_8))) {
            String name = "";
            JsonNode data = null;
            for (String line = nextLine(lines); line != null; line = nextLine(lines)) {
                if (line.startsWith("event: ")) {
                    name = line.substring("event: ".length());
                } else if (line.startsWith("id: ")) {
                    data = JSON.createObjectNode().put("cursor", line.substring("id: ".length()));
                } else if (line.startsWith("data: ")) {
                    data = readEvent(line.substring("data: ".length()));
                } else if (line.isEmpty() && data != null) {
                    if (data.path("errorType").asText().equals("unavailable")) {
                        throw new Unreachable(data.path("error").asText(), null);
                    }
                    if (!listener.on(name, data)) {
                        return;
                    }
                    name = "";
                    data = null;
                }
            }
        }
    }

    private JsonNode readEvent(String text) throws Unreachable {
        try {
            return JSON.readTree(text);
        } catch (JsonProcessingException e) {
            throw new Unreachable("an event from the gateway at " + url + " was cut off", e);
        }
    }

    private @Nullable String nextLine(BufferedReader lines) throws Unreachable {
        try {
            return lines.readLine();
        } catch (IOException e) {
            throw new Unreachable("the connection to the gateway at " + url + " broke", e);
        }
    }

    private static String form(List<Map.Entry<String, String>> parameters) {
        return parameters.stream()
                .map(parameter -> parameter.getKey() + "=" + URLEncoder.encode(parameter.getValue(), UTF_8))
                .collect(joining("&"));
    }

    private HttpRequest.Builder request(String target) {
        HttpRequest.Builder request =
                HttpRequest.newBuilder(URI.create(url.toString().replaceFirst("/$", "") + target));
        gateway.tenant().ifPresent(name -> request.header("X-Scope-OrgID", name));
        gateway.tokenFile().ifPresent(file -> request.header("Authorization", "Bearer " + Endpoint.token(file)));
        return request;
    }

    private HttpResponse<InputStream> send(HttpRequest.Builder request) throws Unreachable, InterruptedException {
        try {
            return client.send(request.build(), HttpResponse.BodyHandlers.ofInputStream());
        } catch (SSLException e) {
            throw new Unreachable(
                    "no TLS with the gateway at " + url + ": " + e.getMessage() + "; does it need --ca-file?", e);
        } catch (IOException e) {
            throw new Unreachable(
                    "no answer from the gateway at " + url + "; is \"tarn up\" running, and on this --port?", e);
        }
    }

    /** A body that is not JSON reads as an empty object. */
    private JsonNode read(HttpResponse<InputStream> response) throws IOException {
        try (InputStream body = response.body()) {
            return JSON.readTree(body);
        } catch (JsonProcessingException e) {
            return JSON.createObjectNode();
        }
    }

    private IOException refusal(HttpResponse<?> response, JsonNode answer) {
        String message = answer.path("error")
                .asText("the server at " + url + " answered " + response.statusCode() + "; is it Tarn's gateway?");
        return response.statusCode() == 503 ? new Unreachable(message, null) : new IOException(message);
    }

    /** A failure that may pass. */
    public static final class Unreachable extends IOException {
        private static final long serialVersionUID = 1;

        Unreachable(String message, @Nullable Throwable cause) {
            super(message, cause);
        }
    }
}
