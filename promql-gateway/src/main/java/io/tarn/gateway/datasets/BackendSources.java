package io.tarn.gateway.datasets;

import com.fasterxml.jackson.databind.JsonNode;
import io.tarn.console.data.Sources;
import io.tarn.console.data.Window;
import io.tarn.console.formula.Points;
import io.tarn.console.formula.Row;
import io.tarn.console.schema.Source;
import io.tarn.gateway.eval.Backend;
import io.tarn.gateway.eval.Directory;
import io.tarn.gateway.eval.QueryContext;
import io.tarn.gateway.eval.QueryException;
import io.tarn.gateway.eval.logs.EventSearch;
import io.tarn.gateway.eval.logs.Line;
import io.tarn.gateway.eval.logs.Page;
import io.tarn.gateway.eval.logs.Period;
import io.tarn.gateway.eval.usage.UsageSearch;
import io.tarn.gateway.syntax.LabelMatcher;
import io.tarn.gateway.syntax.LineTest;
import io.tarn.gateway.syntax.LogQuery;
import io.tarn.gateway.syntax.QueryTimes;
import io.tarn.gateway.syntax.Stage;
import io.tarn.iceberg.derive.Usage;
import io.tarn.iceberg.derive.UsageKey;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One request's sources. They share its deadline and its limits. */
public final class BackendSources implements Sources {
    private static final int MAX_OPTIONS = 5000;

    private final Backend backend;
    private final Backend.Source source;
    private final QueryContext context;
    private final Supplier<JsonNode> status;
    private Backend.@Nullable ExplainableStorage storage;

    public BackendSources(Backend backend, Backend.Source source, QueryContext context, Supplier<JsonNode> status) {
        this.backend = backend;
        this.source = source;
        this.context = context;
        this.status = status;
    }

    @Override
    public List<Sampled> query(String promql, long start, long end, long step) {
        if (storage == null) {
            storage = backend.storage(source, context);
        }
        return PromqlSource.run(promql, new QueryTimes(start, end, step), storage, context);
    }

    @Override
    public List<String> labelValues(String label, Window window) {
        return backend.directory(source, context)
                .labelValues(label, new Directory.Search(List.of(), window.from(), window.to(), MAX_OPTIONS));
    }

    @Override
    public boolean hasLabel(String label, String value, Window window) {
        List<LabelMatcher> selector = List.of(LabelMatcher.oneOf(label, List.of(value)));
        // A series that ended just before the window still shows at its start.
        long from = window.firstStep() - context.settings().lookback().toMillis();
        return !backend.directory(source, context)
                .labelValues(label, new Directory.Search(List.of(selector), from, window.to(), 1))
                .isEmpty();
    }

    @Override
    public List<Row> agents() {
        return SenderRows.agents(backend.live().senders(context));
    }

    @Override
    public List<Row> uploads(String host) {
        return SenderRows.uploads(backend.live().senders(context), host);
    }

    @Override
    public List<Row> events(Source kind, Map<String, String> filters, Window window, int limit) {
        boolean isLogs = kind == Source.LOGS;
        String level = isLogs ? "severity" : "state";
        String origin = isLogs ? "target" : "name";
        List<Stage> stages = only(filters, "contains").stream()
                .<Stage>map(text -> new Stage.LineFilter(true, List.of(new LineTest.Contains(text))))
                .toList();
        EventSearch search = new EventSearch(
                isLogs ? EventSearch.Kind.LOGS : EventSearch.Kind.ALERTS,
                only(filters, "host"),
                only(filters, level).stream()
                        .flatMap(list -> Stream.of(list.split(",", -1)))
                        .collect(Collectors.toSet()),
                only(filters, origin),
                new LogQuery(List.of(), stages));
        Page page = backend.events(source, context)
                .pageOrPart(
                        search,
                        Page.Request.newest(
                                Period.ofMillis(window.from(), window.to()),
                                Math.min(limit, context.settings().maxLines())));
        if (page.hasMore()) {
            warn("only the newest " + page.lines().size() + (isLogs ? " lines" : " alerts") + " were read");
        }
        return page.lines().stream()
                .map(Line::event)
                .map(event -> Row.EMPTY
                        .with("time", Instant.ofEpochSecond(0, event.timeNanos()))
                        .with("host", event.host())
                        .with(level, event.level())
                        .with(origin, event.source())
                        .with("message", isLogs ? event.message() : null))
                .toList();
    }

    private static Set<String> only(Map<String, String> filters, String key) {
        return filters.containsKey(key) ? Set.of(filters.get(key)) : Set.of();
    }

    @Override
    public Periodic usage(Map<String, String> filters, Window window) {
        UsageSearch search = UsageSearch.around(
                window.from(),
                window.to(),
                Optional.empty(),
                only(filters, "org"),
                only(filters, "server"),
                only(filters, "tool"));
        List<Long> starts = LongStream.iterate(
                        search.grain().floor(search.fromMillis()),
                        start -> start < search.toMillis(),
                        start -> search.grain().ceiling(start + 1))
                .boxed()
                .toList();
        return new Periodic(
                backend.usage(source, search, context).periods().entrySet().stream()
                        .map(entry -> usageRow(entry.getKey(), entry.getValue()))
                        .toList(),
                starts);
    }

    private static Row usageRow(UsageKey key, Map<Long, Usage> periods) {
        Points.Builder requests = new Points.Builder();
        Points.Builder errors = new Points.Builder();
        periods.forEach((start, usage) -> {
            requests.add(start, (double) usage.requests());
            errors.add(start, (double) usage.errors());
        });
        Usage all = periods.values().stream().reduce(Usage.NONE, Usage::plus);
        return Row.EMPTY
                .with("org", key.org())
                .with("server", key.server())
                .with("tool", key.tool())
                .with("requests", all.requests())
                .with("errors", all.errors())
                .with("timed_requests", all.timedRequests())
                .with("duration_ms", all.durationMillis())
                .with("points", requests.build())
                .with("error_points", errors.build());
    }

    @Override
    public JsonNode status() {
        return status.get();
    }

    @Override
    public void warn(String warning) {
        context.warn(warning);
    }

    @Override
    public <T> Optional<T> orWarn(String subject, Supplier<T> read) {
        try {
            return Optional.of(read.get());
        } catch (QueryException e) {
            context.check();
            warn(subject + " are missing: " + e.getMessage());
            return Optional.empty();
        }
    }

    @Override
    public void check() {
        context.check();
    }
}
