package io.tarn.gateway.eval;

import static java.util.stream.Collectors.joining;

import io.tarn.config.Durations;
import io.tarn.gateway.plan.Plan;
import io.tarn.gateway.plan.Scan;
import io.tarn.gateway.syntax.Expression;
import io.tarn.gateway.syntax.LabelMatcher;
import io.tarn.gateway.syntax.LogQuery;
import io.tarn.wire.FloatText;
import io.tarn.wire.InvalidBatchException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;

/** Describes a plan, with what the storage would do for each of its reads. */
public final class Explainer {
    private final Backend.ExplainableStorage storage;
    private final Function<Plan.LogRead, Backend.Explanation> logs;
    private final List<String> lines = new ArrayList<>();
    private final Set<String> tables = new TreeSet<>();
    private final List<String> statements = new ArrayList<>();

    private Explainer(Backend.ExplainableStorage storage, Function<Plan.LogRead, Backend.Explanation> logs) {
        this.logs = logs;
        this.storage = storage;
    }

    public static Backend.Explanation explain(
            Plan plan, Backend.ExplainableStorage storage, Function<Plan.LogRead, Backend.Explanation> logs) {
        Explainer explainer = new Explainer(storage, logs);
        explainer.describe(plan, "");
        return new Backend.Explanation(explainer.lines, List.copyOf(explainer.tables), explainer.statements);
    }

    /** For a query that gives lines. */
    public static Backend.Explanation explainLines(LogQuery query, int limit, Backend.Explanation read) {
        List<String> lines = new ArrayList<>(List.of("up to " + limit + " lines of " + selector(query.selector())));
        read.lines().forEach(line -> lines.add("  " + line));
        lines.add("  each statement reaches further than the one before, and runs only if the page is not yet full");
        return new Backend.Explanation(lines, read.tables(), read.statements());
    }

    private void describe(Plan plan, String indent) {
        if (plan instanceof Plan.Constant constant) {
            node(indent, FloatText.sample(constant.value()), List.of());
        } else if (plan instanceof Plan.Text text) {
            node(indent, InvalidBatchException.quote(text.value()), List.of());
        } else if (plan instanceof Plan.Read read) {
            Scan scan = read.scan();
            String reduction = scan.reduction().map(found -> found + " of ").orElse("");
            lines.add(indent + "scan " + reduction + scan.function().name().toLowerCase(Locale.ROOT) + " of "
                    + selector(scan.matchers(), scan.width()));
            add(indent, storage.explainScan(scan));
        } else if (plan instanceof Plan.LogRead read) {
            Expression.LogRange range = read.range();
            lines.add(indent + range.function().name().toLowerCase(Locale.ROOT) + " of the lines "
                    + selector(range.query().selector(), range.range()));
            add(indent, logs.apply(read));
        } else if (plan instanceof Plan.RawRange range) {
            lines.add(indent + "samples of " + selector(range.matchers(), range.width()));
            add(indent, storage.explainSelect(range.selection()));
        } else if (plan instanceof Plan.SubqueryRange subquery) {
            node(
                    indent,
                    "subquery [" + duration(subquery.width()) + ":"
                            + duration(subquery.steps().step()) + "]",
                    List.of(subquery.inner()));
        } else if (plan instanceof Plan.Call call) {
            node(indent, call.function().text(), call.arguments());
        } else if (plan instanceof Plan.Absent absent) {
            node(indent, "absent", List.of(absent.input()));
        } else if (plan instanceof Plan.Aggregate aggregate) {
            node(indent, aggregate.operator().text() + " " + aggregate.grouping(), aggregate.arguments());
        } else if (plan instanceof Plan.Binary binary) {
            node(indent, binary.operator().symbol(), List.of(binary.left(), binary.right()));
        }
    }

    private void node(String indent, String text, List<Plan> inputs) {
        lines.add(indent + text);
        inputs.forEach(input -> describe(input, indent + "  "));
    }

    private void add(String indent, Backend.Explanation read) {
        read.lines().forEach(line -> lines.add(indent + "  " + line));
        tables.addAll(read.tables());
        statements.addAll(read.statements());
    }

    private static String selector(List<LabelMatcher> matchers, long width) {
        return selector(matchers) + "[" + duration(width) + "]";
    }

    private static String selector(List<LabelMatcher> matchers) {
        return matchers.stream().map(LabelMatcher::toString).collect(joining(", ", "{", "}"));
    }

    private static String duration(long millis) {
        return Durations.format(Duration.ofMillis(millis));
    }
}
