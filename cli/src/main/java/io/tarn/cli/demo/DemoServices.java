package io.tarn.cli.demo;

import io.tarn.wire.Batch;
import io.tarn.wire.BatchKey;
import io.tarn.wire.Digest;
import io.tarn.wire.Hash128;
import io.tarn.wire.Labels;
import io.tarn.wire.LogRecord;
import io.tarn.wire.Severity;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.concurrent.TimeUnit;

/** The request logs of an API and the spans of some LLM agents, as a function of time alone. */
final class DemoServices {
    private static final String AGENT = "services";
    private static final Wave LOAD = new Wave(1, 0.5, 2);
    private static final List<String> ORGS = List.of("acme", "acme", "acme", "globex", "globex", "initech");
    private static final List<String> AGENTS = List.of("support", "support", "coder", "researcher");
    private static final List<String> ERRORS =
            List.of("RateLimitError", "APITimeoutError", "overloaded_error", "InvalidRequestError", "KeyError");

    /** One with no name is a request for the server itself. */
    private record Tool(String server, String name, double meanMillis) {}

    private static final List<Tool> TOOLS = List.of(
            new Tool("search", "web_search", 420),
            new Tool("search", "fetch_page", 260),
            new Tool("search", "", 8),
            new Tool("files", "read_file", 25),
            new Tool("files", "write_file", 60),
            new Tool("files", "", 6));

    /** Prices are in dollars for a million tokens of input; output costs five times that. */
    private record Model(String provider, String name, double price, double tokensPerSecond) {}

    private static final List<Model> MODELS = List.of(
            new Model("northwind", "boreal-large", 3, 60),
            new Model("northwind", "boreal-mini", 0.25, 180),
            new Model("contoso", "sage-2", 1.25, 90));

    private final List<LogRecord> logs = new ArrayList<>();

    private DemoServices() {}

    /** The ticks from one to another, both included. */
    static Batch batch(long firstTick, long lastTick) {
        DemoServices services = new DemoServices();
        for (long tick = firstTick; tick <= lastTick; tick++) {
            Random random =
                    new Random(new Digest().add(AGENT).add(tick).finish().low());
            long millis = tick * DemoHost.TICK_MILLIS;
            double load = LOAD.level(millis / 1000.0);
            for (int i = 0; i < 6 * load; i++) {
                services.request(millis, random);
            }
            for (int i = 0; i < 2 * load; i++) {
                services.call(millis, random);
            }
        }
        return new Batch(
                new BatchKey(AGENT, "demo", firstTick, lastTick),
                Labels.of("host", "worker-1"),
                List.of(),
                services.logs,
                List.of());
    }

    private void request(long tickMillis, Random random) {
        Tool tool = pick(TOOLS, random);
        int status = random.nextInt(25) == 0 ? pick(List.of(400, 404, 429, 500, 504), random) : 200;
        add(
                tickMillis,
                random,
                "api",
                "POST /" + tool.server + "/" + tool.name + " " + status,
                status >= 500,
                Labels.of(
                        "org", pick(ORGS, random),
                        "server", tool.server,
                        "tool", tool.name,
                        "status", Integer.toString(status),
                        "duration_ms", Long.toString(around(tool.meanMillis, random)),
                        "trace_id", traceId(random)));
    }

    private void call(long tickMillis, Random random) {
        Model model = pick(MODELS, random);
        Labels span = Labels.of(
                "provider",
                model.provider,
                "model",
                model.name,
                "agent",
                pick(AGENTS, random),
                "trace_id",
                traceId(random));
        long firstToken = around(450, random);
        if (random.nextInt(150) == 0) {
            String error = pick(ERRORS, random);
            add(
                    tickMillis,
                    random,
                    "llm",
                    "chat " + model.name + " failed: " + error,
                    true,
                    span.withAll(
                            Labels.of("operation", "chat", "error", error, "duration_ms", Long.toString(firstToken))));
            return;
        }
        long input = around(2400, random);
        long output = around(320, random);
        add(
                tickMillis,
                random,
                "llm",
                "chat " + model.name,
                false,
                span.withAll(Labels.of(
                        "operation", "chat",
                        "input_tokens", Long.toString(input),
                        "output_tokens", Long.toString(output),
                        "cost_usd",
                                String.format(Locale.ROOT, "%.6f", model.price * (double) (input + 5 * output) / 1e6),
                        "first_token_ms", Long.toString(firstToken),
                        "duration_ms",
                                Long.toString(
                                        firstToken + Math.round(1000.0 * (double) output / model.tokensPerSecond)))));
        Tool tool = pick(TOOLS, random);
        if (!tool.name.isEmpty()) {
            boolean fails = random.nextInt(40) == 0;
            add(
                    tickMillis,
                    random,
                    "llm",
                    "execute_tool " + tool.name,
                    fails,
                    span.withAll(Labels.of(
                            "operation",
                            "execute_tool",
                            "tool",
                            tool.name,
                            "error",
                            fails ? "ToolTimeout" : "",
                            "duration_ms",
                            Long.toString(around(tool.meanMillis, random)))));
        }
    }

    private void add(long tickMillis, Random random, String target, String message, boolean failed, Labels attributes) {
        long nanos = TimeUnit.MILLISECONDS.toNanos(tickMillis - random.nextInt((int) DemoHost.TICK_MILLIS));
        logs.add(new LogRecord(nanos, failed ? Severity.ERROR : Severity.INFO, target, message, attributes));
    }

    private static <T> T pick(List<T> choices, Random random) {
        return choices.get(random.nextInt(choices.size()));
    }

    /** With a long tail, as sizes and durations have. */
    private static long around(double median, Random random) {
        return Math.round(median * Math.exp(0.6 * random.nextGaussian()));
    }

    private static String traceId(Random random) {
        return new Hash128(random.nextLong(), random.nextLong()).toHex();
    }
}
