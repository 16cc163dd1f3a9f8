package io.tarn.gateway.eval;

import io.tarn.gateway.syntax.BinaryOperator;
import io.tarn.gateway.syntax.Matching;
import io.tarn.wire.Labels;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A binary operator between two vectors. Which series pair up, and which pairings are errors, is decided step by step. */
final class VectorMatching {
    private final BinaryOperator operator;
    private final Matching matching;
    private final QueryContext context;
    private final boolean manyOnRight;
    private final StepSeries.Builder builder = new StepSeries.Builder();

    /** The steps already taken: for each match group where it is one-to-one, and otherwise for each result. */
    private final Map<Labels, BitSet> taken = new HashMap<>();

    VectorMatching(BinaryOperator operator, Matching matching, QueryContext context) {
        this.operator = operator;
        this.matching = matching;
        this.context = context;
        this.manyOnRight = matching.cardinality() == Matching.Cardinality.ONE_TO_MANY;
    }

    List<StepSeries> apply(List<StepSeries> left, List<StepSeries> right) {
        return switch (operator) {
            case AND -> byPresence(left, right, true);
            case UNLESS -> byPresence(left, right, false);
            case OR ->
                SeriesSets.mergeAlike(
                        Stream.concat(left.stream(), byPresence(right, left, false).stream())
                                .toList(),
                        context);
            default -> manyOnRight ? pair(right, left) : pair(left, right);
        };
    }

    private List<StepSeries> byPresence(List<StepSeries> kept, List<StepSeries> others, boolean wanted) {
        Map<Labels, BitSet> presence = new HashMap<>();
        SeriesSets.group(others, matching.on()::of).forEach((group, members) -> {
            BitSet steps = SeriesSets.presence(members);
            context.charge(steps.size() / Long.SIZE);
            presence.put(group, steps);
        });
        return SeriesSets.filter(
                kept,
                series -> {
                    BitSet steps = presence.get(matching.on().of(series.labels()));
                    return (value, step) -> (steps != null && steps.get(step)) == wanted;
                },
                context);
    }

    private List<StepSeries> pair(List<StepSeries> manySide, List<StepSeries> oneSide) {
        Map<Labels, List<StepSeries>> partners = SeriesSets.group(oneSide, matching.on()::of);
        BitSet activeSteps = SeriesSets.presence(manySide);
        partners.forEach((group, members) -> checkUnique(group, members, activeSteps));
        List<StepSeries> output = new ArrayList<>();
        for (StepSeries many : manySide) {
            Labels group = matching.on().of(many.labels());
            for (StepSeries one : partners.getOrDefault(group, List.of())) {
                context.check();
                if (one.from() < many.to() && many.from() < one.to()) {
                    SeriesSets.addIfAny(output, combine(group, many, one));
                    context.checkSeries(output.size());
                }
            }
        }
        return SeriesSets.mergeAlike(output, context);
    }

    private void checkUnique(Labels group, List<StepSeries> members, BitSet activeSteps) {
        if (members.size() == 1) {
            return;
        }
        BitSet seen = new BitSet();
        for (StepSeries series : members) {
            BitSet steps = SeriesSets.presence(List.of(series));
            steps.and(activeSteps);
            if (steps.intersects(seen)) {
                throw QueryException.execution("found duplicate series for the match group " + group + " on the "
                        + (manyOnRight ? "left" : "right") + " hand-side of the operation, one being " + series.labels()
                        + "; many-to-many matching not allowed: matching labels must be unique on one side");
            }
            seen.or(steps);
        }
    }

    private StepSeries combine(Labels group, StepSeries many, StepSeries one) {
        boolean oneToOne = matching.cardinality() == Matching.Cardinality.ONE_TO_ONE;
        boolean filters = operator.isComparison() && !matching.returnsBool();
        Labels labels = resultLabels(many.labels(), one.labels());
        BitSet steps = taken.computeIfAbsent(oneToOne ? group : labels, key -> new BitSet(0));
        int bitsBefore = steps.size();
        for (int step = Math.max(many.from(), one.from()); step < Math.min(many.to(), one.to()); step++) {
            if (!many.has(step) || !one.has(step)) {
                continue;
            }
            if (steps.get(step)) {
                throw QueryException.execution("multiple matches for labels " + group + ": "
                        + (oneToOne
                                ? "many-to-one matching must be explicit (group_left/group_right)"
                                : "grouping labels must ensure unique matches"));
            }
            steps.set(step);
            double left = (manyOnRight ? one : many).value(step);
            double result = operator.apply(left, (manyOnRight ? many : one).value(step));
            if (!filters || result != 0) {
                builder.set(step, filters ? left : result);
            }
        }
        context.charge((steps.size() - bitsBefore) / Long.SIZE + (long) builder.span());
        boolean dropsName = matching.included().contains(Labels.METRIC_NAME) ? one.dropsName() : many.dropsName();
        return builder.build(labels, dropsName || matching.returnsBool());
    }

    private Labels resultLabels(Labels many, Labels one) {
        Labels labels = operator.isComparison() ? many : SeriesSets.withoutName(many);
        if (matching.cardinality() == Matching.Cardinality.ONE_TO_ONE) {
            return labels.filter(name ->
                    matching.on().labels().contains(name) != matching.on().without());
        }
        for (String name : matching.included()) {
            labels = labels.with(name, one.get(name));
        }
        return labels;
    }
}
