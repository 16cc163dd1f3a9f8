package io.tarn.gateway.eval;

import io.tarn.gateway.plan.Grid;
import io.tarn.gateway.plan.Plan;
import io.tarn.gateway.plan.Reduction;
import io.tarn.gateway.syntax.Builtin;
import io.tarn.gateway.syntax.QueryTimes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;

/** Evaluates one plan. Each node is worked out for all steps at once. */
public final class Evaluator {
    private final QueryTimes times;
    private final QueryContext context;
    private final RangeEvaluator ranges;
    private final Storage storage;
    private final Function<Plan.LogRead, List<StepSeries>> logs;
    private final SharedResults shared;
    private final Operands operands;

    private Evaluator(
            QueryTimes times,
            Storage storage,
            Function<Plan.LogRead, List<StepSeries>> logs,
            SharedResults shared,
            Operands operands,
            QueryContext context) {
        this.logs = logs;
        this.times = times;
        this.storage = storage;
        this.shared = shared;
        this.operands = operands;
        this.context = context;
        this.ranges = new RangeEvaluator(this, storage, context);
    }

    /** A range query's series are in label order; an instant query's are in the order that its functions give. */
    public static QueryResult evaluate(Plan plan, QueryTimes times, Storage storage, QueryContext context) {
        return evaluate(
                plan,
                times,
                storage,
                read -> {
                    throw new IllegalArgumentException("PromQL reads no logs");
                },
                context);
    }

    /** For a plan that may read logs. */
    public static QueryResult evaluate(
            Plan plan,
            QueryTimes times,
            Storage storage,
            Function<Plan.LogRead, List<StepSeries>> logs,
            QueryContext context) {
        Runnable undoCharges = context.markCharges();
        SharedResults shared = new SharedResults(plan, Grid.of(times), context);
        Operands operands = new Operands(storage.isConcurrent() ? Operands.USUAL_THREADS : 0, context);
        try {
            return new Evaluator(times, storage, logs, shared, operands, context).result(plan);
        } catch (QueryException e) {
            if (!context.ranOutOfRoom() || !(shared.wasUsed() || operands.wasUsed())) {
                throw e;
            }
        } finally {
            shared.releaseAll();
        }
        // Kept results and operands side by side take more memory, which must not fail a query that fits without them.
        undoCharges.run();
        return new Evaluator(times, storage, logs, new SharedResults(context), new Operands(0, context), context)
                .result(plan);
    }

    private QueryResult result(Plan plan) {
        Grid grid = Grid.of(times);
        if (plan instanceof Plan.Text text) {
            return new QueryResult.Text(text.value());
        }
        if (plan instanceof Plan.Range range) {
            return new QueryResult.Matrix(ranges.matrix(range));
        }
        if (plan.isScalar()) {
            double[] values = scalar(plan, grid);
            return times.isRange()
                    ? new QueryResult.Steps(List.of(SeriesSets.ofScalar(values)))
                    : new QueryResult.Scalar(values[0]);
        }
        List<StepSeries> series = SeriesSets.dropNames(vector(plan, grid), context);
        return new QueryResult.Steps(
                times.isRange() ? sorted(series, Comparator.comparing(StepSeries::labels)) : series);
    }

    /** Leaves the context charged for the result, and no longer for what it was made from. */
    List<StepSeries> vector(Plan plan, Grid grid) {
        context.check();
        long heldBefore = context.held();
        List<StepSeries> result = grid.count() == 0
                ? List.of()
                : shared.get(plan, grid, () -> {
                    List<StepSeries> computed = compute(plan, grid);
                    context.releaseDownTo(heldBefore);
                    return computed;
                });
        context.checkSeries(result.size());
        context.charge(SeriesSets.points(result));
        return result;
    }

    private List<StepSeries> compute(Plan plan, Grid grid) {
        if (plan instanceof Plan.Read read) {
            return ranges.read(read, grid);
        }
        if (plan instanceof Plan.LogRead read) {
            return logs.apply(read);
        }
        if (plan instanceof Plan.Call call) {
            return call(call, grid);
        }
        if (plan instanceof Plan.Aggregate aggregate) {
            return aggregate(aggregate, grid);
        }
        if (plan instanceof Plan.Absent absent) {
            BitSet present = SeriesSets.presence(vector(absent.input(), grid));
            StepSeries ones =
                    SeriesSets.ofScalar(scalar(new Plan.Constant(1), grid)).withLabels(absent.labels(), false);
            return SeriesSets.filter(List.of(ones), series -> (value, step) -> !present.get(step), context);
        }
        return binary((Plan.Binary) plan, grid);
    }

    private double[] scalar(Plan plan, Grid grid) {
        context.check();
        long heldBefore = context.held();
        IntToDoubleFunction valueOfStep = scalarFunction(plan, grid);
        double[] values = new double[grid.count()];
        Arrays.setAll(values, valueOfStep);
        context.releaseDownTo(heldBefore);
        context.charge(values.length);
        return values;
    }

    private IntToDoubleFunction scalarFunction(Plan plan, Grid grid) {
        if (plan instanceof Plan.Constant constant) {
            return step -> constant.value();
        }
        if (plan instanceof Plan.Binary binary) {
            double[] left = scalar(binary.left(), grid);
            double[] right = scalar(binary.right(), grid);
            return step -> binary.operator().apply(left[step], right[step]);
        }
        Plan.Call call = (Plan.Call) plan;
        List<double[]> numbers = scalars(call.arguments(), grid);
        return switch (call.function()) {
            case TIME -> step -> grid.time(step) / 1000.0;
            case MIN_OF -> step -> Math.min(numbers.get(0)[step], numbers.get(1)[step]);
            case MAX_OF -> step -> Math.max(numbers.get(0)[step], numbers.get(1)[step]);
            default -> onlyValue(vector(call.arguments().get(0), grid));
        };
    }

    private static IntToDoubleFunction onlyValue(List<StepSeries> input) {
        return step -> {
            List<StepSeries> present =
                    input.stream().filter(series -> series.has(step)).limit(2).toList();
            return present.size() == 1 ? present.get(0).value(step) : Double.NaN;
        };
    }

    private List<double[]> scalars(List<Plan> arguments, Grid grid) {
        List<double[]> numbers = new ArrayList<>();
        for (Plan argument : arguments) {
            if (argument.isScalar()) {
                numbers.add(scalar(argument, grid));
            }
        }
        return numbers;
    }

    private static List<String> texts(List<Plan> arguments) {
        return arguments.stream()
                .flatMap(argument -> argument instanceof Plan.Text text ? Stream.of(text.value()) : Stream.empty())
                .toList();
    }

    private List<StepSeries> call(Plan.Call call, Grid grid) {
        Builtin function = call.function();
        List<double[]> numbers = scalars(call.arguments(), grid);
        if (function.rangeArgument() >= 0) {
            return ranges.call(function, (Plan.Range) call.arguments().get(function.rangeArgument()), numbers, grid);
        }
        if (function == Builtin.VECTOR) {
            return List.of(SeriesSets.ofScalar(numbers.get(0)));
        }
        // The calendar functions take the time of each step if they are given no vector.
        Plan source = call.arguments().stream()
                .filter(argument -> !argument.isScalar() && !(argument instanceof Plan.Text))
                .findFirst()
                .orElse(new Plan.Call(Builtin.VECTOR, false, List.of(new Plan.Call(Builtin.TIME, true, List.of()))));
        List<StepSeries> input = vector(source, grid);
        List<String> texts = texts(call.arguments());
        return switch (function) {
            case LABEL_REPLACE -> LabelFunctions.replace(input, texts, context);
            case LABEL_JOIN -> LabelFunctions.join(input, texts, context);
            case SORT, SORT_DESC -> sort(input, Sorting.byValue(0, function == Builtin.SORT_DESC), grid);
            case SORT_BY_LABEL, SORT_BY_LABEL_DESC ->
                sort(input, Sorting.byLabels(texts, function == Builtin.SORT_BY_LABEL_DESC), grid);
            case HISTOGRAM_QUANTILE -> new HistogramFunctions(input, context).quantile(numbers.get(0));
            case HISTOGRAM_QUANTILES -> new HistogramFunctions(input, context).quantiles(texts.get(0), numbers);
            case HISTOGRAM_FRACTION -> new HistogramFunctions(input, context).fraction(numbers.get(0), numbers.get(1));
            // These ignore floats, and Tarn stores no native histograms.
            case HISTOGRAM_AVG, HISTOGRAM_COUNT, HISTOGRAM_SUM, HISTOGRAM_STDDEV, HISTOGRAM_STDVAR -> List.of();
            case CLAMP ->
                SeriesSets.map(
                        SeriesSets.filter(
                                input,
                                series -> (value, step) -> !(numbers.get(0)[step] > numbers.get(1)[step]),
                                context),
                        PointFunctions.of(function, numbers, grid),
                        context);
            default -> SeriesSets.map(input, PointFunctions.of(function, numbers, grid), context);
        };
    }

    private List<StepSeries> sort(List<StepSeries> input, Comparator<StepSeries> order, Grid grid) {
        if (times.end() != times.start() || grid.count() > 1) {
            context.warn(
                    "PromQL warning: sort is ineffective for range queries since results are always ordered by labels");
        }
        return grid.count() == 1 ? sorted(input, order) : input;
    }

    private static List<StepSeries> sorted(List<StepSeries> input, Comparator<StepSeries> order) {
        return input.stream().sorted(order).toList();
    }

    private List<StepSeries> aggregate(Plan.Aggregate node, Grid grid) {
        Plan source = node.arguments().get(node.arguments().size() - 1);
        Optional<Reduction> reduction = Reduction.of(node.operator(), node.grouping());
        if (reduction.isPresent()
                && source instanceof Plan.Call call
                && call.function().rangeArgument() >= 0
                && call.arguments().get(call.function().rangeArgument()) instanceof Plan.RawRange range
                && !range.pinned()
                && !shared.isShared(source, grid)) {
            return ranges.reduce(call.function(), range, scalars(call.arguments(), grid), grid, reduction.get());
        }
        List<double[]> numbers = scalars(node.arguments(), grid);
        List<StepSeries> input = vector(source, grid);
        Aggregations aggregations = new Aggregations(node.grouping(), context);
        return switch (node.operator()) {
            case TOPK, BOTTOMK, LIMITK ->
                Selections.pick(node.operator(), node.grouping(), numbers.get(0), input, context);
            case LIMIT_RATIO -> Selections.sample(numbers.get(0), input, context);
            case QUANTILE -> aggregations.quantile(numbers.get(0), input);
            case COUNT_VALUES ->
                aggregations.countValues(texts(node.arguments()).get(0), input);
            default -> aggregations.apply(node.operator(), input);
        };
    }

    /** Where both operands read samples, the right one is evaluated on another thread meanwhile. */
    private List<StepSeries> match(Plan.Binary node, Grid grid) {
        VectorMatching matching = new VectorMatching(node.operator(), node.matching(), context);
        QueryContext branch = context.branch();
        Optional<CompletableFuture<List<StepSeries>>> started =
                PlanTree.readsSamples(node.right()) && PlanTree.readsSamples(node.left())
                        ? operands.start(() -> new Evaluator(times, storage, logs, shared, operands, branch)
                                .vector(node.right(), grid))
                        : Optional.empty();
        if (started.isEmpty()) {
            return matching.apply(vector(node.left(), grid), vector(node.right(), grid));
        }
        CompletableFuture<List<StepSeries>> right = started.get();
        try {
            List<StepSeries> left = vector(node.left(), grid);
            context.await(right);
            return matching.apply(left, right.join());
        } finally {
            // Even after a failure on the left, no work of the query outlasts it unless it was stopped.
            context.await(right.exceptionally(failure -> List.of()));
            branch.releaseDownTo(0);
            operands.release();
        }
    }

    private List<StepSeries> binary(Plan.Binary node, Grid grid) {
        boolean scalarOnLeft = node.left().isScalar();
        if (!scalarOnLeft && !node.right().isScalar()) {
            return match(node, grid);
        }
        double[] numbers = scalar(scalarOnLeft ? node.left() : node.right(), grid);
        List<StepSeries> input = vector(scalarOnLeft ? node.right() : node.left(), grid);
        SeriesSets.PointFunction function = (value, step) -> scalarOnLeft
                ? node.operator().apply(numbers[step], value)
                : node.operator().apply(value, numbers[step]);
        return node.operator().isComparison() && !node.matching().returnsBool()
                ? SeriesSets.filter(input, series -> (value, step) -> function.apply(value, step) != 0, context)
                : SeriesSets.map(input, function, context);
    }
}
