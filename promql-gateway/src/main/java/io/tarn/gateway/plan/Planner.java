package io.tarn.gateway.plan;

import io.tarn.gateway.syntax.Aggregator;
import io.tarn.gateway.syntax.Builtin;
import io.tarn.gateway.syntax.Expression;
import io.tarn.gateway.syntax.Grouping;
import io.tarn.gateway.syntax.LabelMatcher;
import io.tarn.gateway.syntax.LogFunction;
import io.tarn.gateway.syntax.QueryTimes;
import io.tarn.gateway.syntax.ValueType;
import io.tarn.wire.Labels;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Turns an expression into a plan: it fixes every grid and window, and applies the {@link Pushdown} rules. */
public final class Planner {
    private static final long MAX_SUBQUERY_STEPS = 1_000_000;

    private final QueryTimes times;
    private final long lookback;
    private final long subqueryStep;

    /** How many functions above the node being planned would mistake a rounding difference for a change. */
    private int sensitiveCalls;

    public Planner(QueryTimes times, Duration lookback, Duration subqueryStep) {
        this.times = times;
        this.lookback = lookback.toMillis();
        this.subqueryStep = subqueryStep.toMillis();
    }

    /** Throws {@link PlanException}. */
    public Plan plan(Expression expression) {
        return plan(expression, Grid.of(times));
    }

    private Plan plan(Expression expression, Grid grid) {
        if (expression instanceof Expression.NumberLiteral number) {
            return new Plan.Constant(number.value());
        }
        if (expression instanceof Expression.StringLiteral text) {
            return new Plan.Text(text.value());
        }
        if (expression instanceof Expression.Selector selector) {
            Scan scan = new Scan(
                    selector.matchers(),
                    ends(grid, selector.shift()),
                    lookback,
                    WindowFunction.INSTANT,
                    Optional.empty());
            return new Plan.Read(scan, selector.shift().at().isPresent());
        }
        if (expression instanceof Expression.RangeSelector range) {
            return new Plan.RawRange(
                    range.matchers(),
                    ends(grid, range.shift()),
                    range.range(),
                    range.shift().at().isPresent());
        }
        if (expression instanceof Expression.Subquery subquery) {
            return subquery(subquery, grid);
        }
        if (expression instanceof Expression.LogRange range) {
            return logRange(range, grid);
        }
        List<Plan> inputs = new ArrayList<>();
        int sensitive =
                expression instanceof Expression.Call call && Pushdown.comparesNeighbors(call.function()) ? 1 : 0;
        sensitiveCalls += sensitive;
        for (Expression child : expression.children()) {
            inputs.add(plan(child, grid));
        }
        sensitiveCalls -= sensitive;
        if (expression instanceof Expression.Call call) {
            return call(call, inputs);
        }
        if (expression instanceof Expression.Aggregation node) {
            return Pushdown.aggregation(node.operator(), node.grouping(), inputs)
                    .filter(this::isAllowed)
                    .orElse(new Plan.Aggregate(node.operator(), node.grouping(), inputs));
        }
        Expression.Binary binary = (Expression.Binary) expression;
        return new Plan.Binary(
                binary.operator(), binary.matching(), binary.type() == ValueType.SCALAR, inputs.get(0), inputs.get(1));
    }

    private static Grid ends(Grid grid, Expression.Shift shift) {
        return shift.at().isPresent()
                ? new Grid(shift.at().getAsLong() - shift.offset(), 1, 1)
                : new Grid(grid.start() - shift.offset(), grid.step(), grid.count());
    }

    private static Plan logRange(Expression.LogRange range, Grid grid) {
        Grid ends = new Grid(grid.start() - range.offset(), grid.step(), grid.count());
        return range.function() == LogFunction.ABSENT_OVER_TIME
                ? new Plan.Absent(
                        pinnedLabels(range.query().selector()),
                        new Plan.LogRead(range.groupedBy(Grouping.BY_NOTHING), ends))
                : new Plan.LogRead(range, ends);
    }

    /** A subquery's steps are multiples of its resolution, wherever the outer query starts. */
    private Plan subquery(Expression.Subquery subquery, Grid grid) {
        Grid ends = ends(grid, subquery.shift());
        long step = subquery.step().orElse(subqueryStep);
        long first = Math.floorDiv(ends.start() - subquery.range(), step) + 1;
        long count = ends.count() == 0 ? 0 : Math.floorDiv(ends.end(), step) - first + 1;
        if (count > MAX_SUBQUERY_STEPS) {
            throw new PlanException("a subquery would have " + count + " steps, and the most is " + MAX_SUBQUERY_STEPS
                    + "; give it a longer step");
        }
        Grid steps = new Grid(first * step, step, (int) count);
        return new Plan.SubqueryRange(
                plan(subquery.inner(), steps),
                steps,
                ends,
                subquery.range(),
                subquery.shift().at().isPresent());
    }

    private Plan call(Expression.Call call, List<Plan> arguments) {
        return switch (call.function()) {
            case PI -> new Plan.Constant(Math.PI);
            case START -> new Plan.Constant(times.start() / 1000.0);
            case END -> new Plan.Constant(times.end() / 1000.0);
            case STEP -> new Plan.Constant(times.step() / 1000.0);
            case RANGE -> new Plan.Constant((times.end() - times.start()) / 1000.0);
            case ABSENT -> absent(call, arguments.get(0));
            case ABSENT_OVER_TIME -> absent(call, function(Builtin.PRESENT_OVER_TIME, false, arguments));
            default -> function(call.function(), call.type() == ValueType.SCALAR, arguments);
        };
    }

    private boolean isAllowed(Plan pushed) {
        return sensitiveCalls == 0 || !Pushdown.addsInAnyOrder(pushed);
    }

    private Plan function(Builtin function, boolean scalar, List<Plan> arguments) {
        return Pushdown.windowFunction(function, arguments)
                .filter(this::isAllowed)
                .or(() -> Pushdown.timestamp(function, arguments))
                .orElse(new Plan.Call(function, scalar, arguments));
    }

    /** The result has the labels that a selector pins down. Only whether there is any series matters, so they are counted. */
    private static Plan absent(Expression.Call call, Plan input) {
        Expression argument = call.arguments().get(0);
        boolean isSelector = argument instanceof Expression.Selector || argument instanceof Expression.RangeSelector;
        return new Plan.Absent(
                isSelector ? pinnedLabels(argument.selectors().get(0)) : Labels.EMPTY,
                Pushdown.aggregation(Aggregator.COUNT, Grouping.BY_NOTHING, List.of(input))
                        .orElse(input));
    }

    private static Labels pinnedLabels(List<LabelMatcher> selector) {
        Labels labels = Labels.EMPTY;
        Set<String> seen = new HashSet<>(Set.of(Labels.METRIC_NAME));
        for (LabelMatcher matcher : selector) {
            boolean pins = matcher.operator() == LabelMatcher.Operator.EQUAL && seen.add(matcher.name());
            labels = labels.with(matcher.name(), pins ? matcher.value() : "");
        }
        return labels;
    }
}
