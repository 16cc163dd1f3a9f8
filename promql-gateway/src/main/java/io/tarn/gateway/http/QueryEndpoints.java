package io.tarn.gateway.http;

import com.fasterxml.jackson.core.JsonGenerator;
import io.tarn.config.QuerySettings;
import io.tarn.gateway.eval.Backend;
import io.tarn.gateway.eval.Evaluator;
import io.tarn.gateway.eval.Explainer;
import io.tarn.gateway.eval.NearbyWindows;
import io.tarn.gateway.eval.QueryContext;
import io.tarn.gateway.eval.QueryException;
import io.tarn.gateway.eval.QueryResult;
import io.tarn.gateway.eval.RawSeries;
import io.tarn.gateway.eval.StepSeries;
import io.tarn.gateway.eval.logs.EventSearch;
import io.tarn.gateway.eval.logs.Page;
import io.tarn.gateway.eval.logs.Period;
import io.tarn.gateway.plan.Plan;
import io.tarn.gateway.plan.PlanException;
import io.tarn.gateway.plan.Planner;
import io.tarn.gateway.syntax.Expression;
import io.tarn.gateway.syntax.LogQuery;
import io.tarn.gateway.syntax.QueryTimes;
import io.tarn.gateway.syntax.ValueType;
import io.tarn.http.Exchange;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** {@code query}, {@code query_range} and {@code explain}. */
final class QueryEndpoints {
    private final Backend backend;

    QueryEndpoints(Backend backend) {
        this.backend = backend;
    }

    Exchange.JsonBody instant(ApiRequest request, QueryContext context) {
        return run(request, instantTimes(request), context);
    }

    Exchange.JsonBody range(ApiRequest request, QueryContext context) {
        return run(request, rangeTimes(request, context.settings()), context);
    }

    Exchange.JsonBody explain(ApiRequest request, QueryContext context) {
        boolean isRange = Stream.of("start", "end", "step")
                .anyMatch(name -> request.text(name).isPresent());
        QueryTimes times = isRange ? rangeTimes(request, context.settings()) : instantTimes(request);
        Expression expression =
                switch (request.text("language").orElse("promql")) {
                    case "promql" -> request.query(times);
                    case "logql" -> request.logQl("query", request.requiredText("query"), times);
                    default -> throw ApiRequest.invalid("language", "it must be promql or logql");
                };
        Backend.Explanation explanation = expression instanceof Expression.Lines lines
                ? explainLines(lines.query(), times, request, context)
                : Explainer.explain(
                        plan(expression, request, times, context.settings()),
                        storage(request, context),
                        read -> backend.explainLogs(request.source(), events -> events.evaluate(read), context));
        return Api.data(json -> {
            json.writeStartObject();
            json.writeStringField("plan", String.join("\n", explanation.lines()));
            Json.texts(json, "tables", explanation.tables());
            Json.texts(json, "sql", explanation.statements());
            json.writeEndObject();
        });
    }

    private Backend.Explanation explainLines(
            LogQuery query, QueryTimes times, ApiRequest request, QueryContext context) {
        if (!times.isRange()) {
            throw ApiRequest.invalid("query", "a query for lines needs start, end and step");
        }
        Page.Request page = Page.Request.newest(
                Period.ofMillis(times.start(), times.end()), request.lineLimit("limit", EventEndpoints.USUAL_LIMIT));
        return Explainer.explainLines(
                query,
                page.limit(),
                backend.explainLogs(request.source(), events -> events.page(EventSearch.of(query), page), context));
    }

    private Backend.ExplainableStorage storage(ApiRequest request, QueryContext context) {
        Backend.ExplainableStorage storage = backend.storage(request.source(), context);
        return request.flag("snap") ? new NearbyWindows(storage, context) : storage;
    }

    private static QueryTimes instantTimes(ApiRequest request) {
        return QueryTimes.instant(request.time("time").orElseGet(System::currentTimeMillis));
    }

    private static QueryTimes rangeTimes(ApiRequest request, QuerySettings settings) {
        long start = request.requiredTime("start");
        long end = request.requiredTime("end");
        long step = request.duration("step")
                .orElseThrow(() -> ApiRequest.invalid("step", "it is missing"))
                .toMillis();
        return rangeTimes(start, end, step, settings);
    }

    static QueryTimes rangeTimes(long start, long end, long step, QuerySettings settings) {
        if (end < start) {
            throw ApiRequest.invalid("end", "it must not be before start");
        }
        if ((end - start) / step >= settings.maxSteps()) {
            throw QueryException.badData("exceeded maximum resolution of " + settings.maxSteps()
                    + " points per series (query.max_steps); use a longer step");
        }
        return new QueryTimes(start, end, step);
    }

    private static Plan plan(Expression expression, ApiRequest request, QueryTimes times, QuerySettings settings) {
        if (times.isRange() && expression.type() != ValueType.SCALAR && expression.type() != ValueType.VECTOR) {
            throw ApiRequest.invalid(
                    "query",
                    "a range query needs a scalar or an instant vector, not a "
                            + expression.type().description());
        }
        try {
            return new Planner(
                            times,
                            request.duration("lookback_delta").orElse(settings.lookback()),
                            settings.subqueryStep())
                    .plan(expression);
        } catch (PlanException e) {
            throw QueryException.execution(String.valueOf(e.getMessage()));
        }
    }

    private Exchange.JsonBody run(ApiRequest request, QueryTimes times, QueryContext context) {
        Optional<Integer> limit = request.limit("limit");
        Plan plan = plan(request.query(times), request, times, context.settings());
        return answer(Evaluator.evaluate(plan, times, storage(request, context), context), times, limit, context);
    }

    static Exchange.JsonBody answer(
            QueryResult result, QueryTimes times, Optional<Integer> limit, QueryContext context) {
        if (result instanceof QueryResult.Scalar scalar) {
            return result("scalar", json -> Json.point(json, times.start(), Json.value(scalar.value())));
        }
        if (result instanceof QueryResult.Text text) {
            return result("string", json -> Json.point(json, times.start(), text.value()));
        }
        if (result instanceof QueryResult.Matrix matrix) {
            List<RawSeries> series = Api.truncate(matrix.series(), limit, context);
            return result("matrix", json -> Json.array(json, series, item -> writeSamples(json, item)));
        }
        List<StepSeries> series = Api.truncate(((QueryResult.Steps) result).series(), limit, context);
        return result(
                times.isRange() ? "matrix" : "vector",
                json -> Json.array(json, series, item -> writeSteps(json, item, times)));
    }

    /** The type comes first, because clients parse as they read. */
    static Exchange.JsonBody result(String type, Exchange.JsonBody result) {
        return Api.data(json -> {
            json.writeStartObject();
            json.writeStringField("resultType", type);
            json.writeFieldName("result");
            result.write(json);
            json.writeEndObject();
        });
    }

    private static void writeSteps(JsonGenerator json, StepSeries series, QueryTimes times) throws IOException {
        json.writeStartObject();
        Json.labels(json, "metric", series.labels());
        if (times.isRange()) {
            PointList points = new PointList(json);
            for (int step = series.from(); step < series.to(); step++) {
                if (series.has(step)) {
                    points.add(times.start() + step * times.step(), series.value(step));
                }
            }
            points.end();
        } else {
            json.writeFieldName("value");
            Json.point(json, times.start(), Json.value(series.value(0)));
        }
        json.writeEndObject();
    }

    private static void writeSamples(JsonGenerator json, RawSeries series) throws IOException {
        json.writeStartObject();
        Json.labels(json, "metric", series.labels());
        PointList points = new PointList(json);
        for (int i = 0; i < series.samples().size(); i++) {
            points.add(series.samples().time(i), series.samples().value(i));
        }
        points.end();
        json.writeEndObject();
    }
}
