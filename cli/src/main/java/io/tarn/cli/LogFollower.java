package io.tarn.cli;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import io.tarn.cli.client.GatewayClient;
import io.tarn.cli.output.LogPrinter;
import io.tarn.cli.output.Printable;
import io.tarn.cli.output.Warnings;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Prints the live stream of log lines. Once it has begun, it outlasts a restart of the gateway, and misses nothing. */
final class LogFollower {
    private static final Duration RETRY = Duration.ofSeconds(1);

    private final GatewayClient gateway;
    private final LogPrinter printer;
    private final PrintWriter err;

    /** Where the stream is to resume. */
    private @Nullable String cursor;

    private boolean repairing;

    LogFollower(GatewayClient gateway, LogPrinter printer, PrintWriter err) {
        this.gateway = gateway;
        this.printer = printer;
        this.err = err;
    }

    /** Returns once nobody reads the output. */
    void follow(List<Map.Entry<String, String>> parameters) throws IOException, InterruptedException {
        String lastFault = "";
        while (printer.print(List.of())) {
            try {
                List<Map.Entry<String, String>> resumed = new ArrayList<>(parameters);
                resumed.add(Map.entry("after", requireNonNullElse(cursor, "")));
                gateway.listen("/api/v1/logs/tail", resumed, this::take);
                lastFault = "";
            } catch (GatewayClient.Unreachable e) {
                if (cursor == null) {
                    throw e;
                }
                if (!lastFault.equals(e.getMessage())) {
                    lastFault = String.valueOf(e.getMessage());
                    err.println("warning: " + Printable.of(lastFault) + " (trying again)");
                }
            }
            Thread.sleep(RETRY.toMillis());
        }
    }

    private boolean take(String name, JsonNode data) throws IOException {
        if (name.equals("log_tail_error")) {
            throw new IOException(data.path("error").asText());
        }
        if (name.equals("log_tail_gap")) {
            // A gap that is still there when the stream resumes cannot be repaired.
            repairing = !repairing;
            if (repairing) {
                cursor = data.path("after").asText();
                return false;
            }
            err.println("warning: lines are missing here: "
                    + Printable.of(data.path("reason").asText()));
        }
        repairing = false;
        cursor = data.path("cursor").asText();
        Warnings.print(data, err);
        return printer.print(data.path("records"));
    }
}
