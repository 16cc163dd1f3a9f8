package io.tarn.gateway.http;

import com.fasterxml.jackson.core.JsonGenerator;
import io.tarn.gateway.eval.Backend;
import io.tarn.gateway.eval.QueryContext;
import io.tarn.gateway.eval.logs.EventPosition;
import io.tarn.gateway.eval.logs.EventSearch;
import io.tarn.gateway.eval.logs.Line;
import io.tarn.gateway.eval.logs.Page;
import io.tarn.gateway.eval.logs.Period;
import io.tarn.gateway.syntax.LineTest;
import io.tarn.gateway.syntax.LogQuery;
import io.tarn.gateway.syntax.Stage;
import io.tarn.http.Exchange;
import io.tarn.iceberg.rows.Event;
import io.tarn.wire.Alert;
import io.tarn.wire.InvalidBatchException;
import io.tarn.wire.Severity;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** {@code /api/v1/logs} and {@code /api/v1/alerts}. */
final class EventEndpoints {
    static final int USUAL_LIMIT = 100;

    private static final int MAX_TEXTS = 20;

    private final Backend backend;

    EventEndpoints(Backend backend) {
        this.backend = backend;
    }

    Exchange.JsonBody logs(ApiRequest request, QueryContext context) {
        return page(logSearch(request), request, context);
    }

    Exchange.JsonBody alerts(ApiRequest request, QueryContext context) {
        Set<String> states = choices(
                request,
                "state",
                text -> Stream.of(Alert.State.values())
                        .map(Alert.State::label)
                        .filter(text::equalsIgnoreCase)
                        .findFirst(),
                "pending, firing or resolved");
        return page(
                new EventSearch(
                        EventSearch.Kind.ALERTS, request.texts("host"), states, request.texts("name"), LogQuery.ALL),
                request,
                context);
    }

    static EventSearch logSearch(ApiRequest request) {
        Set<String> severities = choices(
                request,
                "severity",
                text -> Severity.parse(text).map(Severity::label),
                "unknown, trace, debug, info, warn, error or critical");
        List<Stage> filters = request.texts("contains").stream()
                .<Stage>map(text -> new Stage.LineFilter(true, List.of(new LineTest.Contains(text))))
                .toList();
        if (filters.size() > MAX_TEXTS) {
            throw ApiRequest.invalid("contains", "it may be given " + MAX_TEXTS + " times at most");
        }
        return new EventSearch(
                EventSearch.Kind.LOGS,
                request.texts("host"),
                severities,
                request.texts("target"),
                new LogQuery(List.of(), filters));
    }

    /** The parameter may be repeated, or list its values with commas. */
    private static Set<String> choices(
            ApiRequest request, String name, Function<String, Optional<String>> parse, String allowed) {
        return request.texts(name).stream()
                .flatMap(list -> Stream.of(list.split(",", -1)))
                .map(text -> parse.apply(text.strip())
                        .orElseThrow(() ->
                                ApiRequest.invalid(name, InvalidBatchException.quote(text) + " is not " + allowed)))
                .collect(Collectors.toSet());
    }

    static Period period(ApiRequest request) {
        long from = NanoTimes.ofMillis(request, "from").orElse(Long.MIN_VALUE);
        long to = NanoTimes.ofMillis(request, "to").orElse(Long.MAX_VALUE);
        if (to < from) {
            throw ApiRequest.invalid("to", "it must not be before from");
        }
        return Period.before(from, to);
    }

    private Exchange.JsonBody page(EventSearch search, ApiRequest request, QueryContext context) {
        boolean newestFirst =
                switch (request.text("order").orElse("desc").toLowerCase(Locale.ROOT)) {
                    case "desc" -> true;
                    case "asc" -> false;
                    default -> throw ApiRequest.invalid("order", "it must be asc or desc");
                };
        Page.Request wanted = new Page.Request(
                period(request),
                newestFirst,
                request.lineLimit("limit", USUAL_LIMIT),
                request.text("cursor").map(text -> Cursors.readPage(text, newestFirst)));
        Page page = backend.events(request.source(), context).pageOrPart(search, wanted);
        return json -> {
            writeRecords(json, search.kind(), page.lines());
            json.writeStringField(
                    "next_cursor",
                    page.hasMore()
                            ? Cursors.ofPage(
                                    EventPosition.of(page.lines()
                                            .get(page.lines().size() - 1)
                                            .event()),
                                    newestFirst)
                            : null);
            json.writeBooleanField("partial", !context.warnings().isEmpty());
        };
    }

    static void writeRecords(JsonGenerator json, EventSearch.Kind kind, List<Line> lines) throws IOException {
        json.writeFieldName("records");
        Json.array(json, lines, line -> {
            Event event = line.event();
            json.writeStartObject();
            json.writeStringField(
                    "time", Instant.ofEpochSecond(0, event.timeNanos()).toString());
            json.writeStringField("host", event.host());
            if (kind == EventSearch.Kind.LOGS) {
                json.writeStringField("severity", event.level());
                json.writeStringField("target", event.source());
                json.writeStringField("message", event.message());
            } else {
                json.writeStringField("name", event.source());
                json.writeStringField("state", event.level());
            }
            Json.labels(json, "attributes", event.attributes());
            Json.labels(json, "labels", event.labels());
            json.writeEndObject();
        });
    }
}
