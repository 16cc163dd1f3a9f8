package io.tarn.gateway.eval;

import io.tarn.gateway.plan.Plan;
import java.util.List;
import java.util.function.Predicate;

/** Questions about the shape of a plan. */
final class PlanTree {
    private PlanTree() {}

    static List<Plan> inputs(Plan plan) {
        if (plan instanceof Plan.SubqueryRange subquery) {
            return List.of(subquery.inner());
        }
        if (plan instanceof Plan.Call call) {
            return call.arguments();
        }
        if (plan instanceof Plan.Absent absent) {
            return List.of(absent.input());
        }
        if (plan instanceof Plan.Aggregate aggregate) {
            return aggregate.arguments();
        }
        return plan instanceof Plan.Binary binary ? List.of(binary.left(), binary.right()) : List.of();
    }

    static boolean readsSamples(Plan plan) {
        return contains(plan, node -> node instanceof Plan.Read || node instanceof Plan.RawRange);
    }

    private static boolean contains(Plan plan, Predicate<Plan> kind) {
        return kind.test(plan) || inputs(plan).stream().anyMatch(input -> contains(input, kind));
    }
}
