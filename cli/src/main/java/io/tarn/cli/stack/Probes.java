package io.tarn.cli.stack;

import java.io.IOException;
import java.net.Socket;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.function.BooleanSupplier;
import java.util.regex.Pattern;

/** Tests of whether a child serves yet. */
final class Probes {
    private static final Duration TIMEOUT = Duration.ofSeconds(2);
    private static final HttpClient CLIENT = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .connectTimeout(TIMEOUT)
            .build();

    private Probes() {}

    static BooleanSupplier accepts(int port) {
        return () -> {
            try (Socket socket = new Socket()) {
                socket.connect(Ports.address(port), (int) TIMEOUT.toMillis());
                return true;
            } catch (IOException e) {
                return false;
            }
        };
    }

    /** The path answers 200, with a body in which the pattern is found. */
    static BooleanSupplier answers(int port, String path, String pattern) {
        HttpRequest request = HttpRequest.newBuilder(Ports.url(port).resolve(path))
                .timeout(TIMEOUT)
                .build();
        Pattern expected = Pattern.compile(pattern);
        return () -> {
            try {
                HttpResponse<String> response = CLIENT.send(request, HttpResponse.BodyHandlers.ofString());
                return response.statusCode() == 200
                        && expected.matcher(response.body()).find();
            } catch (IOException e) {
                return false;
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                return false;
            }
        };
    }
}
