package io.tarn.cli.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;

/** Calls the gateway's API. */
public final class GatewayClient {
    private final URI url;
    private final Optional<String> tenant;

    public GatewayClient(URI url, Optional<String> tenant) {
        this.url = url;
        this.tenant = tenant;
    }

    /** The answer, if it is a success. The gateway bounds how long it takes. */
    public JsonNode post(String path, Map<String, String> parameters) throws IOException, InterruptedException {
        String form = parameters.entrySet().stream()
                .map(parameter -> parameter.getKey() + "=" + URLEncoder.encode(parameter.getValue(), UTF_8))
                .collect(joining("&"));
        HttpRequest.Builder request = HttpRequest.newBuilder(
                        URI.create(url.toString().replaceFirst("/$", "") + path))
                .header("Content-Type", "application/x-www-form-urlencoded")
                .POST(HttpRequest.BodyPublishers.ofString(form));
        tenant.ifPresent(name -> request.header("X-Scope-OrgID", name));
        HttpClient client = HttpClient.newBuilder()
                .version(HttpClient.Version.HTTP_1_1)
                .connectTimeout(Duration.ofSeconds(10))
                .build();
        HttpResponse<byte[]> response;
        try {
            response = client.send(request.build(), HttpResponse.BodyHandlers.ofByteArray());
        } catch (IOException e) {
            throw new IOException(
                    "no answer from the gateway at " + url + "; is \"tarn up\" running, and on this --port?", e);
        }
        String strange = "the server at " + url + " answered " + response.statusCode() + "; is it Tarn's gateway?";
        JsonNode answer;
        try {
            answer = new ObjectMapper().readTree(response.body());
        } catch (JsonProcessingException e) {
            throw new IOException(strange, e);
        }
        if (!answer.path("status").asText().equals("success")) {
            throw new IOException(answer.path("error").asText(strange));
        }
        return answer;
    }
}
