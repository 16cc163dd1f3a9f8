package io.tarn.gateway.eval;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;

/** Lends one query a few threads, on which it evaluates one operand while it works on the other. */
final class Operands {
    /** With its own, a query then has as many statements open at once as Trino's pool allows for. */
    static final int USUAL_THREADS = 3;

    /** The number of queries that run at once bounds it. */
    private static final Executor THREADS = Executors.newCachedThreadPool(new DaemonThreads("operand"));

    private final Semaphore free;
    private final QueryContext context;
    private volatile boolean used;

    Operands(int threads, QueryContext context) {
        this.context = context;
        free = new Semaphore(threads);
    }

    /** Empty while the query's threads are all taken. The caller must {@link #release} the thread. */
    Optional<CompletableFuture<List<StepSeries>>> start(Supplier<List<StepSeries>> evaluation) {
        if (!free.tryAcquire()) {
            return Optional.empty();
        }
        used = true;
        context.addThreads(1);
        return Optional.of(CompletableFuture.supplyAsync(evaluation, THREADS)
                .whenComplete((result, failure) -> context.addThreads(-1)));
    }

    /** Once the result is taken, so that no more results wait than there are threads. */
    void release() {
        free.release();
    }

    boolean wasUsed() {
        return used;
    }
}
