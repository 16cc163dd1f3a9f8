package io.tarn.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import io.tarn.cli.client.GatewayClient;
import io.tarn.cli.output.Format;
import io.tarn.cli.output.LogPrinter;
import io.tarn.cli.stack.Ports;
import io.tarn.sender.Destination;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;

class LogFollowerTest {
    private static final String GAP = event("gap", "{'after':'a','cursor':'b','reason':'expired'}");

    private static String event(String kind, String json) {
        return "event: log_tail_" + kind + "\ndata: " + json.replace('\'', '"') + "\n\n";
    }

    @Test
    void aGapIsAskedForAgainAndReportedIfItStays() throws Exception {
        List<String> streams = List.of(
                GAP,
                GAP
                        + event("update", "{'cursor':'c','records':[{'message':'one'}]}")
                        + event("error", "{'error':'the end'}"));
        List<String> queries = new CopyOnWriteArrayList<>();
        HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/api/v1/logs/tail", exchange -> {
            try (exchange) {
                queries.add(exchange.getRequestURI().getQuery());
                exchange.sendResponseHeaders(200, 0);
                exchange.getResponseBody().write(streams.get(queries.size() - 1).getBytes(UTF_8));
            }
        });
        server.start();
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        try (LogPrinter printer = new LogPrinter(Format.JSON, new PrintWriter(out))) {
            GatewayClient gateway = new GatewayClient(new Destination(
                    Ports.url(server.getAddress().getPort()), Optional.empty(), Optional.empty(), Optional.empty()));
            LogFollower follower = new LogFollower(gateway, printer, new PrintWriter(err));
            assertThatThrownBy(() -> follower.follow(List.of(Map.entry("limit", "5"))))
                    .hasMessage("the end");
        } finally {
            server.stop(0);
        }
        assertThat(queries).containsExactly("limit=5&after=", "limit=5&after=a");
        assertThat(out).hasToString("{\"message\":\"one\"}\n");
        assertThat(err).hasToString("warning: lines are missing here: expired\n");
    }
}
