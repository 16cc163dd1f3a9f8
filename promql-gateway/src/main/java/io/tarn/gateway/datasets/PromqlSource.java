package io.tarn.gateway.datasets;

import io.tarn.config.QuerySettings;
import io.tarn.console.data.Sources;
import io.tarn.console.formula.Points;
import io.tarn.gateway.eval.Evaluator;
import io.tarn.gateway.eval.QueryContext;
import io.tarn.gateway.eval.QueryException;
import io.tarn.gateway.eval.QueryResult;
import io.tarn.gateway.eval.StepSeries;
import io.tarn.gateway.eval.Storage;
import io.tarn.gateway.plan.Plan;
import io.tarn.gateway.plan.PlanException;
import io.tarn.gateway.plan.Planner;
import io.tarn.gateway.syntax.Expression;
import io.tarn.gateway.syntax.Parser;
import io.tarn.gateway.syntax.QueryTimes;
import io.tarn.gateway.syntax.SyntaxException;
import io.tarn.gateway.syntax.ValueType;
import io.tarn.wire.Labels;
import java.util.List;

/** Runs a dataset's PromQL. */
final class PromqlSource {
    private PromqlSource() {}

    static Expression parse(String query, QueryTimes times, QuerySettings settings) {
        if (query.length() > settings.maxLength()) {
            throw QueryException.badData(
                    "the query is longer than " + settings.maxLength() + " characters (query.max_length)");
        }
        try {
            Expression expression = Parser.parse(query, times, settings.maxDepth());
            if (expression.type() != ValueType.SCALAR && expression.type() != ValueType.VECTOR) {
                throw QueryException.badData("a dataset needs a scalar or an instant vector, not a "
                        + expression.type().description());
            }
            return expression;
        } catch (SyntaxException e) {
            throw QueryException.badData(String.valueOf(e.getMessage()));
        }
    }

    static List<Sources.Sampled> run(String query, QueryTimes times, Storage storage, QueryContext context) {
        QuerySettings settings = context.settings();
        Plan plan;
        try {
            plan = new Planner(times, settings.lookback(), settings.subqueryStep()).plan(parse(query, times, settings));
        } catch (PlanException e) {
            throw QueryException.execution(String.valueOf(e.getMessage()));
        }
        QueryResult result = Evaluator.evaluate(plan, times, storage, context);
        if (result instanceof QueryResult.Scalar scalar) {
            return List.of(new Sources.Sampled(
                    Labels.EMPTY,
                    new Points.Builder().add(times.start(), scalar.value()).build()));
        }
        return ((QueryResult.Steps) result)
                .series().stream().map(series -> sampled(series, times)).toList();
    }

    private static Sources.Sampled sampled(StepSeries series, QueryTimes times) {
        Points.Builder points = new Points.Builder();
        for (int step = series.from(); step < series.to(); step++) {
            if (series.has(step)) {
                points.add(times.start() + step * times.step(), series.value(step));
            }
        }
        return new Sources.Sampled(series.labels(), points.build());
    }
}
