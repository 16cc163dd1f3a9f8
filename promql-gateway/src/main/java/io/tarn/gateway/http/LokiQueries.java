package io.tarn.gateway.http;

import com.fasterxml.jackson.core.JsonGenerator;
import io.tarn.gateway.eval.Backend;
import io.tarn.gateway.eval.Evaluator;
import io.tarn.gateway.eval.QueryContext;
import io.tarn.gateway.eval.QueryResult;
import io.tarn.gateway.eval.logs.EventSearch;
import io.tarn.gateway.eval.logs.Line;
import io.tarn.gateway.eval.logs.Page;
import io.tarn.gateway.eval.logs.Period;
import io.tarn.gateway.plan.Plan;
import io.tarn.gateway.plan.Planner;
import io.tarn.gateway.syntax.Expression;
import io.tarn.gateway.syntax.LogQuery;
import io.tarn.gateway.syntax.QueryTimes;
import io.tarn.http.Exchange;
import io.tarn.wire.Labels;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Loki's {@code query} and {@code query_range}. */
final class LokiQueries {
    static final Duration USUAL_RANGE = Duration.ofHours(1);

    /** Loki's own step gives about this many points. */
    private static final int USUAL_POINTS = 250;

    private final Backend backend;

    LokiQueries(Backend backend) {
        this.backend = backend;
    }

    Exchange.JsonBody instant(ApiRequest request, QueryContext context) {
        QueryTimes times = QueryTimes.instant(
                NanoTimes.floorMillis(NanoTimes.ofLoki(request, "time").orElseGet(NanoTimes::now)));
        Expression expression = request.logQl("query", request.requiredText("query"), times);
        if (expression instanceof Expression.Lines) {
            throw ApiRequest.invalid("query", "log queries are not supported as an instant query; use query_range");
        }
        return evaluate(expression, times, request, context);
    }

    Exchange.JsonBody range(ApiRequest request, QueryContext context) {
        NanoTimes.Span span = NanoTimes.lokiSpan(request, USUAL_RANGE);
        long start = NanoTimes.floorMillis(span.start());
        long end = NanoTimes.floorMillis(span.end());
        long step = request.duration("step")
                .map(Duration::toMillis)
                .orElse(1000 * Math.max(1, (end - start) / 1000 / USUAL_POINTS));
        Expression expression = request.logQl("query", request.requiredText("query"), new QueryTimes(start, end, step));
        return expression instanceof Expression.Lines lines
                ? lines(lines.query(), span.period(), request, context)
                : evaluate(
                        expression, QueryEndpoints.rangeTimes(start, end, step, context.settings()), request, context);
    }

    private Exchange.JsonBody evaluate(
            Expression expression, QueryTimes times, ApiRequest request, QueryContext context) {
        Plan plan = new Planner(
                        times, context.settings().lookback(), context.settings().subqueryStep())
                .plan(expression);
        QueryResult result = Evaluator.evaluate(
                plan,
                times,
                backend.storage(Backend.Source.RAW, context),
                backend.events(request.source(), context)::evaluate,
                context);
        return QueryEndpoints.answer(result, times, Optional.empty(), context);
    }

    private Exchange.JsonBody lines(LogQuery query, Period period, ApiRequest request, QueryContext context) {
        if (request.text("interval")
                .filter(text -> !text.matches("0(\\.0*)?s?"))
                .isPresent()) {
            throw ApiRequest.invalid("interval", "it is not supported");
        }
        boolean newestFirst =
                switch (request.text("direction").orElse("backward").toLowerCase(Locale.ROOT)) {
                    case "backward" -> true;
                    case "forward" -> false;
                    default -> throw ApiRequest.invalid("direction", "it must be forward or backward");
                };
        int limit = request.lineLimit("limit", EventEndpoints.USUAL_LIMIT);
        Page page = backend.events(request.source(), context)
                .page(EventSearch.of(query), new Page.Request(period, newestFirst, limit, Optional.empty()));
        if (page.hasMore() && page.lines().size() < limit) {
            context.warn("the answer ends after " + page.lines().size() + " lines, because they are very long");
        }
        return QueryEndpoints.result("streams", json -> writeStreams(json, page.lines()));
    }

    /** Each stream's lines keep their order. */
    static void writeStreams(JsonGenerator json, List<Line> lines) throws IOException {
        Map<Labels, List<Line>> streams =
                lines.stream().collect(Collectors.groupingBy(Line::labels, TreeMap::new, Collectors.toList()));
        Json.array(json, streams.entrySet(), stream -> {
            json.writeStartObject();
            Json.labels(json, "stream", stream.getKey());
            json.writeFieldName("values");
            Json.array(
                    json,
                    stream.getValue(),
                    line -> Json.array(
                            json, List.of(Long.toString(line.event().timeNanos()), line.text()), json::writeString));
            json.writeEndObject();
        });
    }

    /** For the routes that take no metric query. */
    static LogQuery logQuery(ApiRequest request, String name, String text) {
        if (request.logQl(name, text, QueryTimes.instant(0)) instanceof Expression.Lines lines) {
            return lines.query();
        }
        throw ApiRequest.invalid(name, "it must begin with a stream selector");
    }
}
