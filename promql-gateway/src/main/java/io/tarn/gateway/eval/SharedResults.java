package io.tarn.gateway.eval;

import io.tarn.gateway.plan.Grid;
import io.tarn.gateway.plan.Plan;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Evaluates each subexpression that a query has several times only once, and keeps its result until the last use. */
final class SharedResults {
    private record Key(Plan plan, Grid grid) {}

    private static final class Entry {
        private int usesLeft;
        private @Nullable CompletableFuture<List<StepSeries>> result;
    }

    /** Its lock guards the entries too. */
    private final Map<Key, Entry> entries = new HashMap<>();

    /** A branch of its own, which is charged for the results that are kept. */
    private final QueryContext context;

    private boolean used;

    /** Shares nothing. */
    SharedResults(QueryContext context) {
        this.context = context.branch();
    }

    SharedResults(Plan root, Grid grid, QueryContext context) {
        this(context);
        count(root, grid);
        entries.values().removeIf(entry -> entry.usesLeft < 2);
        used = !entries.isEmpty();
    }

    boolean wasUsed() {
        return used;
    }

    /** The inputs of a repeat are not counted, since it is not evaluated. */
    private void count(Plan plan, Grid grid) {
        boolean isVector = !plan.isScalar() && !(plan instanceof Plan.Range) && !(plan instanceof Plan.Text);
        if (isVector && entries.computeIfAbsent(new Key(plan, grid), key -> new Entry()).usesLeft++ > 0) {
            return;
        }
        Grid inner = plan instanceof Plan.SubqueryRange subquery ? subquery.steps() : grid;
        PlanTree.inputs(plan).forEach(input -> count(input, inner));
    }

    /** For when the evaluation has ended, in whatever way. */
    void releaseAll() {
        context.releaseDownTo(0);
    }

    synchronized boolean isShared(Plan plan, Grid grid) {
        return !entries.isEmpty() && entries.containsKey(new Key(plan, grid));
    }

    /** Any thread may call it. One that needs a result that another is working out waits for it. */
    List<StepSeries> get(Plan plan, Grid grid, Supplier<List<StepSeries>> evaluation) {
        CompletableFuture<List<StepSeries>> own = new CompletableFuture<>();
        CompletableFuture<List<StepSeries>> result = null;
        boolean isFirst = false;
        boolean isLast = false;
        synchronized (this) {
            Key key = new Key(plan, grid);
            Entry entry = entries.isEmpty() ? null : entries.get(key);
            if (entry != null) {
                isFirst = entry.result == null;
                entry.result = entry.result == null ? own : entry.result;
                result = entry.result;
                isLast = --entry.usesLeft == 0;
                if (isLast) {
                    entries.remove(key);
                }
            }
        }
        if (result == null) {
            return evaluation.get();
        }
        if (isFirst) {
            try {
                List<StepSeries> series = evaluation.get();
                context.charge(SeriesSets.points(series));
                own.complete(series);
            } catch (RuntimeException | Error e) {
                own.completeExceptionally(e);
            }
        }
        context.await(result);
        if (isLast) {
            context.release(SeriesSets.points(result.join()));
        }
        return result.join();
    }
}
