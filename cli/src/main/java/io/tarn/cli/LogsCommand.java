package io.tarn.cli;

import com.fasterxml.jackson.databind.JsonNode;
import io.tarn.cli.client.GatewayClient;
import io.tarn.cli.output.Format;
import io.tarn.cli.output.LogPrinter;
import io.tarn.cli.output.Warnings;
import io.tarn.config.ConfigException;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "logs",
        description = "Prints the newest log lines, oldest first.",
        footer = {
            "%nExamples:",
            "  tarn logs --host web-1 --severity warn,error --follow",
            "  tarn logs --from 2h --contains timeout --limit 0 --order asc --format json"
        })
final class LogsCommand extends Subcommand {
    private static final int PAGE = 1000;

    enum Order {
        ASC,
        DESC
    }

    @Option(
            names = "--from",
            paramLabel = "TIME",
            description = "RFC 3339, Unix milliseconds, or a duration ago such as 1h.")
    private @Nullable String from;

    @Option(names = "--to", paramLabel = "TIME", description = "Only lines before this time.")
    private @Nullable String to;

    @Option(names = "--host", paramLabel = "NAME", description = "May be repeated, for any of them.")
    private List<String> hosts = new ArrayList<>();

    @Option(
            names = "--severity",
            paramLabel = "LIST",
            description = "Some of trace, debug, info, warn, error, critical and unknown.")
    private List<String> severities = new ArrayList<>();

    @Option(names = "--target", paramLabel = "NAME", description = "May be repeated, for any of them.")
    private List<String> targets = new ArrayList<>();

    @Option(
            names = "--contains",
            paramLabel = "TEXT",
            description = "Plain text, in this letter case. May be repeated, for all of them.")
    private List<String> texts = new ArrayList<>();

    @Option(
            names = {"-n", "--limit"},
            paramLabel = "N",
            description = "How many lines (default: ${DEFAULT-VALUE}). With --order, 0 means all.")
    private int limit = 100;

    @Option(
            names = "--order",
            paramLabel = "ORDER",
            description = "asc to read from the oldest line on, or desc from the newest back.")
    private @Nullable Order order;

    @Option(
            names = {"-f", "--follow"},
            description = "Goes on to print each line that arrives, until Ctrl-C.")
    private boolean follow;

    @Option(
            names = "--format",
            paramLabel = "FORMAT",
            description = "table (default), csv, or json for an object on each line.")
    private Format format = Format.TABLE;

    @Mixin
    private ClientOptions client = new ClientOptions();

    @Override
    void run(PrintWriter out, PrintWriter err) throws IOException, InterruptedException {
        if (follow && (to != null || order != null)) {
            throw new ConfigException("--follow takes neither --to nor --order");
        }
        if (limit < (order == null ? 1 : 0)) {
            throw new ConfigException("--limit must be 1 or more; for all lines, give --limit 0 --order asc");
        }
        GatewayClient gateway = client.gateway();
        try (LogPrinter printer = new LogPrinter(format, out)) {
            if (follow) {
                new LogFollower(gateway, printer, err).follow(with(filters(), "limit", Integer.toString(limit)));
            } else if (order == null) {
                JsonNode page = page(gateway, filters(), limit, err);
                List<JsonNode> records =
                        new ArrayList<>(page.path("records").valueStream().toList());
                if (records.size() < limit && page.hasNonNull("next_cursor")) {
                    err.println("warning: only " + records.size()
                            + " of these long lines fit one answer; give --order for more");
                }
                Collections.reverse(records);
                printer.print(records);
            } else {
                printPages(gateway, order, printer, err);
            }
        }
    }

    private List<Map.Entry<String, String>> filters() {
        Instant now = Instant.now();
        List<Map.Entry<String, String>> parameters = new ArrayList<>();
        Map.of("host", hosts, "severity", severities, "target", targets, "contains", texts)
                .forEach((name, values) -> values.forEach(value -> parameters.add(Map.entry(name, value))));
        Optional.ofNullable(from)
                .ifPresent(time -> parameters.add(Map.entry("from", PromqlOptions.absolute(time, now))));
        Optional.ofNullable(to).ifPresent(time -> parameters.add(Map.entry("to", PromqlOptions.absolute(time, now))));
        return parameters;
    }

    private static List<Map.Entry<String, String>> with(
            List<Map.Entry<String, String>> parameters, String name, String value) {
        return Stream.concat(parameters.stream(), Stream.of(Map.entry(name, value)))
                .toList();
    }

    private static JsonNode page(
            GatewayClient gateway, List<Map.Entry<String, String>> parameters, int lines, PrintWriter err)
            throws IOException, InterruptedException {
        JsonNode page = gateway.post("/api/v1/logs", with(parameters, "limit", Integer.toString(lines)));
        Warnings.print(page, err);
        return page;
    }

    private void printPages(GatewayClient gateway, Order direction, LogPrinter printer, PrintWriter err)
            throws IOException, InterruptedException {
        List<Map.Entry<String, String>> parameters = with(filters(), "order", direction.name());
        long left = limit == 0 ? Long.MAX_VALUE : limit;
        String next = "";
        do {
            JsonNode page = page(gateway, with(parameters, "cursor", next), (int) Math.min(left, PAGE), err);
            if (page.path("partial").asBoolean()) {
                throw new IOException("the next page could not be read whole, so the lines stop here");
            }
            left = printer.print(page.path("records"))
                    ? left - page.path("records").size()
                    : 0;
            next = page.path("next_cursor").asText("");
        } while (left > 0 && !next.isEmpty());
    }
}
