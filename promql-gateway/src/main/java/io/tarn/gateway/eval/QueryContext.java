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
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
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
    private final long startNanos;
    private final CompletableFuture<Boolean> expired;
    private final AtomicReference<QueryException.@Nullable Kind> stopped;
    private final List<Runnable> listeners;
    private final AtomicReference<@Nullable String> gap;

    /** The samples that the whole query may still hold, and whether it has ever asked for more. */
    private final AtomicLong room;

    private final AtomicBoolean ranOutOfRoom;

    /** How many threads evaluate the query. Each may be collecting a result that is not charged yet. */
    private final AtomicInteger threads;

    /** What this branch of the query holds. */
    private final AtomicLong heldSamples = new AtomicLong();

    /** Each is its own lock. */
    private final Set<String> warnings;

    private final Set<String> infos;

    /** Starts the clock. At the deadline the query is canceled, unless the context is closed before. */
    @SuppressWarnings("FutureReturnValueIgnored")
    public QueryContext(String tenant, QuerySettings settings, Duration timeout) {
        this.tenant = tenant;
        this.settings = settings;
        this.timeout = timeout;
        startNanos = System.nanoTime();
        expired = new CompletableFuture<>();
        stopped = new AtomicReference<>();
        listeners = new CopyOnWriteArrayList<>();
        gap = new AtomicReference<>();
        room = new AtomicLong(settings.maxSamples());
        ranOutOfRoom = new AtomicBoolean();
        threads = new AtomicInteger(1);
        warnings = new LinkedHashSet<>();
        infos = new LinkedHashSet<>();

        expired.orTimeout(timeout.toMillis(), TimeUnit.MILLISECONDS).exceptionally(timedOut -> {
            stop(QueryException.Kind.TIMEOUT);
            return true;
        });
    }

    private QueryContext(QueryContext whole) {
        tenant = whole.tenant;
        settings = whole.settings;
        timeout = whole.timeout;
        startNanos = whole.startNanos;
        expired = whole.expired;
        stopped = whole.stopped;
        listeners = whole.listeners;
        gap = whole.gap;
        room = whole.room;
        ranOutOfRoom = whole.ranOutOfRoom;
        threads = whole.threads;
        warnings = whole.warnings;
        infos = whole.infos;
    }

    /** The same query, for work on another thread. It shares the budget, and releases only what it has charged itself. */
    QueryContext branch() {
        return new QueryContext(this);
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
        try {
            if (work.isDone()) {
                work.join();
            } else {
                CompletableFuture<Boolean> stop = new CompletableFuture<>();
                try (Registration unused = onCancel(() -> stop.complete(true))) {
                    CompletableFuture.anyOf(work, stop).join();
                }
            }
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
        checkFits(samples, room.get() / threads.get());
    }

    private void checkFits(long samples, long most) {
        if (samples > most) {
            ranOutOfRoom.set(true);
            throw QueryException.execution("query would hold more than " + settings.maxSamples()
                    + " samples (query.max_samples); use a narrower selector, a shorter range or a longer step");
        }
    }

    /** Counts samples or points as held until they are released. */
    public void charge(long samples) {
        chargeForGood(samples);
        heldSamples.addAndGet(samples);
    }

    /** As {@link #charge}, for what stays until the query ends. */
    public void chargeForGood(long samples) {
        checkFits(samples, room.get());
        room.addAndGet(-samples);
    }

    long held() {
        return heldSamples.get();
    }

    /** Releases all that was charged since {@link #held} gave this number. */
    void releaseDownTo(long samples) {
        release(held() - samples);
    }

    void release(long samples) {
        heldSamples.addAndGet(-samples);
        room.addAndGet(samples);
    }

    /** The threads share what is left of the budget equally. */
    void addThreads(int count) {
        threads.addAndGet(count);
    }

    /** Returns what takes back every charge from now on, also those for good. No other thread may then be at work. */
    Runnable markCharges() {
        long heldNow = held();
        long roomNow = room.get();
        return () -> {
            heldSamples.set(heldNow);
            room.set(roomNow);
        };
    }

    boolean ranOutOfRoom() {
        return ranOutOfRoom.get();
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

    private static void note(Set<String> notices, String notice) {
        synchronized (notices) {
            if (notices.size() < MAX_NOTICES) {
                notices.add(notice);
            }
        }
    }

    public List<String> warnings() {
        synchronized (warnings) {
            return List.copyOf(warnings);
        }
    }

    public List<String> infos() {
        synchronized (infos) {
            return List.copyOf(infos);
        }
    }

    /** Stops the clock. */
    @Override
    public void close() {
        expired.complete(false);
    }
}
