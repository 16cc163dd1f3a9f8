package io.tarn.gateway.eval;

import io.tarn.config.Durations;
import io.tarn.config.QuerySettings;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** One request's tenant, deadline, budgets and notices. Any thread may use it. */
public final class QueryContext implements AutoCloseable {
    private static final int MAX_NOTICES = 10;
    private static final Executor LISTENER_THREADS =
            task -> new DaemonThreads("cancel").newThread(task).start();

    /** Closing it removes a listener. */
    public interface Registration extends AutoCloseable {
        @Override
        void close();
    }

    private final String tenant;
    private final QuerySettings settings;
    private final Duration timeout;
    private final long startNanos = System.nanoTime();
    private final CompletableFuture<Boolean> expired = new CompletableFuture<>();
    private final AtomicReference<QueryException.@Nullable Kind> stopped = new AtomicReference<>();
    private final List<Runnable> listeners = new CopyOnWriteArrayList<>();
    private final AtomicReference<@Nullable String> gap = new AtomicReference<>();
    private final AtomicLong budget;
    private final AtomicLong heldSamples = new AtomicLong();
    private final Set<String> warnings = new LinkedHashSet<>();
    private final Set<String> infos = new LinkedHashSet<>();

    /** Starts the clock. At the deadline the query is canceled, unless the context is closed before. */
    @SuppressWarnings("FutureReturnValueIgnored")
    public QueryContext(String tenant, QuerySettings settings, Duration timeout) {
        this.tenant = tenant;
        this.settings = settings;
        this.timeout = timeout;
        this.budget = new AtomicLong(settings.maxSamples());

        expired.orTimeout(timeout.toMillis(), TimeUnit.MILLISECONDS).exceptionally(timedOut -> {
            stop(QueryException.Kind.TIMEOUT);
            return true;
        });
    }

    public String tenant() {
        return tenant;
    }

    public QuerySettings settings() {
        return settings;
    }

    /** The time left until the deadline; never negative. */
    public Duration remaining() {
        Duration left = timeout.minusNanos(System.nanoTime() - startNanos);
        return left.isNegative() ? Duration.ZERO : left;
    }

    /** Throws if the query was canceled or has timed out. It costs one volatile read. */
    public void check() {
        QueryException.Kind reason = stopped.get();
        if (reason != null) {
            throw new QueryException(
                    reason,
                    reason == QueryException.Kind.TIMEOUT
                            ? "query timed out after " + Durations.format(timeout)
                            : "query was canceled");
        }
    }

    public boolean isStopped() {
        return stopped.get() != null;
    }

    /** Waits for work on another thread, unless the query stops first. What the work throws is thrown here. */
    public void await(CompletableFuture<?> work) {
        CompletableFuture<Boolean> stop = new CompletableFuture<>();
        try (Registration unused = onCancel(() -> stop.complete(true))) {
            CompletableFuture.anyOf(work, stop).join();
        } catch (CompletionException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
        check();
    }

    public void cancel() {
        stop(QueryException.Kind.CANCELED);
    }

    /** Runs the listener once when the query is canceled or times out, or now if it already has. It must not throw. */
    public Registration onCancel(Runnable listener) {
        listeners.add(listener);
        if (isStopped()) {
            runListeners();
        }
        return () -> listeners.remove(listener);
    }

    private void stop(QueryException.Kind reason) {
        if (stopped.compareAndSet(null, reason)) {
            runListeners();
        }
    }

    private void runListeners() {
        for (Runnable listener : List.copyOf(listeners)) {
            if (listeners.remove(listener)) {
                // One that blocks must not delay the others.
                LISTENER_THREADS.execute(listener);
            }
        }
    }

    /** Throws if one selector or operator may not yield this many series. */
    public void checkSeries(long count) {
        if (count > settings.maxSeries()) {
            throw QueryException.execution("query would hold more than " + settings.maxSeries()
                    + " series (query.max_series); use a narrower selector or aggregate");
        }
    }

    /** Throws if this many samples or points, on top of those charged, exceed the budget. Charges nothing. */
    public void checkRoomFor(long samples) {
        if (samples > budget.get() - heldSamples.get()) {
            throw QueryException.execution("query would hold more than " + settings.maxSamples()
                    + " samples (query.max_samples); use a narrower selector, a shorter range or a longer step");
        }
    }

    /** Counts samples or points as held until they are released. */
    public void charge(long samples) {
        checkRoomFor(samples);
        heldSamples.addAndGet(samples);
    }

    /** As {@link #charge}, for what stays until the query ends. */
    public void chargeForGood(long samples) {
        checkRoomFor(samples);
        budget.addAndGet(-samples);
    }

    long held() {
        return heldSamples.get();
    }

    /** Releases all that was charged since {@link #held} gave this number. */
    void releaseDownTo(long samples) {
        heldSamples.set(samples);
    }

    /** Tells the user that the answer may not be what they meant. Repeats, and all after the first ten, are dropped. */
    public void warn(String warning) {
        note(warnings, warning);
    }

    /** As {@link #warn}, where the answer may lack data that was acknowledged. */
    public void warnOfGap(String warning) {
        gap.set(warning);
        warn(warning);
    }

    /** For a caller that must not act on such an answer. */
    public void checkNoGap() {
        String warning = gap.get();
        if (warning != null) {
            throw new QueryException(QueryException.Kind.UNAVAILABLE, warning);
        }
    }

    /** As {@link #warn}, for what is probably harmless. */
    void inform(String info) {
        note(infos, info);
    }

    private synchronized void note(Set<String> notices, String notice) {
        if (notices.size() < MAX_NOTICES) {
            notices.add(notice);
        }
    }

    public synchronized List<String> warnings() {
        return List.copyOf(warnings);
    }

    public synchronized List<String> infos() {
        return List.copyOf(infos);
    }

    /** Stops the clock. */
    @Override
    public void close() {
        expired.complete(false);
    }
}
