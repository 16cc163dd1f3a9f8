package io.tarn.sender;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import io.tarn.config.ConfigException;
import io.tarn.wire.BatchKey;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.time.Duration;
import java.util.Base64;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class IngestClientTest {
    private static final BatchKey KEY = new BatchKey("web-1", "boot", 1, 2);
    private static final String STORED = "{\"status\":\"ok\",\"duplicate\":false}";
    private static final InetSocketAddress LOOPBACK = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);

    private final List<String> tokens = new CopyOnWriteArrayList<>();
    private HttpServer server;

    private URI serve(HttpServer created, int status, String answer) {
        server = created;
        server.createContext("/", exchange -> {
            exchange.getRequestBody().readAllBytes();
            tokens.add(String.valueOf(exchange.getRequestHeaders().getFirst("Authorization")));
            exchange.getResponseHeaders().set("Retry-After", "7");
            exchange.getResponseHeaders().set("Location", "/elsewhere");
            exchange.sendResponseHeaders(status, 0);
            exchange.getResponseBody().write(answer.getBytes(UTF_8));
            exchange.close();
        });
        server.start();
        return URI.create((server instanceof HttpsServer ? "https" : "http") + "://127.0.0.1:"
                + server.getAddress().getPort());
    }

    @AfterEach
    void stop() {
        if (server != null) {
            server.stop(0);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
        200 ; {"status":"ok","duplicate":false} ; STORED
        200 ; {"status":"ok","duplicate":true}  ; DUPLICATE
        200 ; <html>Please log in</html>        ; UNAVAILABLE
        307 ; moved                             ; UNAVAILABLE
        400 ; {"status":"error","error":"bad"}  ; REFUSED
        400 ; plain HTTP sent to an HTTPS port  ; UNAVAILABLE
        401 ; {"status":"error","error":"who"}  ; UNAUTHORIZED
        413 ; too large for the proxy           ; REFUSED
        503 ; {"status":"error","error":"busy"} ; UNAVAILABLE
        """)
    void onlyTarnsOwnWordsAcknowledge(int status, String answer, Outcome.Kind kind) throws IOException {
        Outcome outcome = new IngestClient(Destination.of(serve(HttpServer.create(LOOPBACK, 0), status, answer)))
                .send(KEY, new byte[10]);
        assertThat(outcome.kind()).isEqualTo(kind);
        assertThat(outcome.retryAfter()).hasSeconds(outcome.isAcknowledged() ? 0 : 7);
        assertThat(tokens).hasSize(1);
    }

    @Test
    void httpsNeedsTheCaAndTheTokenIsReadEachTime(@TempDir Path folder) throws Exception {
        Path store = folder.resolve("server.p12");
        Process keytool = new ProcessBuilder(
                        System.getProperty("java.home") + "/bin/keytool",
                        "-genkeypair",
                        "-keyalg",
                        "EC",
                        "-alias",
                        "tarn",
                        "-dname",
                        "CN=tarn",
                        "-ext",
                        "san=ip:127.0.0.1",
                        "-keystore",
                        store.toString(),
                        "-storepass",
                        "secret")
                .start();
        assertThat(keytool.waitFor()).isZero();
        KeyStore keys = KeyStore.getInstance(store.toFile(), "secret".toCharArray());
        KeyManagerFactory managers = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
        managers.init(keys, "secret".toCharArray());
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(managers.getKeyManagers(), null, null);
        HttpsServer secure = HttpsServer.create(LOOPBACK, 0);
        secure.setHttpsConfigurator(new HttpsConfigurator(context));
        URI url = serve(secure, 200, STORED);
        Path ca = Files.writeString(
                folder.resolve("ca.pem"),
                "-----BEGIN CERTIFICATE-----\n"
                        + Base64.getMimeEncoder()
                                .encodeToString(keys.getCertificate("tarn").getEncoded())
                        + "\n-----END CERTIFICATE-----\n");
        Path token = Files.writeString(folder.resolve("token"), "\uFEFFold\r\n");

        assertThat(new IngestClient(new Destination(url, Optional.empty(), Optional.of(token), Optional.empty()))
                        .send(KEY, new byte[10])
                        .reason())
                .contains("certification path");
        IngestClient client =
                new IngestClient(new Destination(url, Optional.empty(), Optional.of(token), Optional.of(ca)));
        assertThat(client.send(KEY, new byte[10]).kind()).isEqualTo(Outcome.Kind.STORED);
        Files.writeString(token, "two\nsecrets");
        assertThat(client.send(KEY, new byte[10]).reason()).contains("one word").doesNotContain("secrets");
        Files.writeString(token, "new");
        assertThat(client.send(KEY, new byte[10]).kind()).isEqualTo(Outcome.Kind.STORED);
        assertThat(tokens).containsExactly("Bearer old", "Bearer new");
    }

    @Test
    void aPortOutOfRangeIsAMistakeInTheSettings() {
        assertThatThrownBy(() -> new IngestClient(Destination.of(URI.create("http://127.0.0.1:80590"))))
                .isInstanceOf(ConfigException.class)
                .hasMessage("the port of 127.0.0.1 must be from 1 to 65535");
    }

    @Test
    void waitsDoubleUpToTheLongestAndDiffer() {
        Backoff backoff = new Backoff(Duration.ofSeconds(1), Duration.ofSeconds(60), new Random(1));
        Outcome down = Outcome.of(Outcome.Kind.UNAVAILABLE, "down");
        Set<Long> waits = new HashSet<>();
        for (long span : new long[] {1000, 2000, 4000, 8000, 16_000, 32_000, 60_000, 60_000}) {
            long millis = backoff.after(down).toMillis();
            assertThat(millis).isBetween(span / 2, span);
            waits.add(millis);
        }
        assertThat(waits).hasSize(8);
        backoff.reset();
        assertThat(backoff.after(down).toMillis()).isBetween(500L, 1000L);
        assertThat(backoff.after(new Outcome(down.kind(), "busy", Duration.ofSeconds(7)))
                        .toMillis())
                .isBetween(7000L, 14_000L);
    }
}
