package io.tarn.gateway.tail;

import io.tarn.config.TailSettings;
import io.tarn.gateway.eval.DaemonThreads;
import io.tarn.gateway.eval.QueryContext;
import io.tarn.gateway.eval.QueryException;
import io.tarn.gateway.eval.status.Sender;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps a {@link TailRun} going, and lets a query wait until it has all that was acknowledged before. */
public final class Tail implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Tail.class);
    private static final String FULL =
            "the live tail is full (tail.max_bytes or tail.max_log_bytes) of data that the Flink job has not committed";
    private static final Duration MAX_WAIT = Duration.ofSeconds(30);
    private static final Duration RETRY = Duration.ofSeconds(1);

    /** A run that ends sooner than this is followed by one that skips the committed records. */
    private static final Duration SETTLED = Duration.ofSeconds(30);

    private final Topic topic;
    private final LakeFacts lake;
    private final TailSettings settings;
    private final ScheduledExecutorService threads = Executors.newScheduledThreadPool(4, new DaemonThreads("tail"));
    private final List<ChangeWatch> watches = new CopyOnWriteArrayList<>();
    private final Object progress = new Object();
    private volatile @Nullable TailRun run;
    private volatile @Nullable String kafkaFault;
    private volatile boolean streaming = true;
    private volatile boolean closed;

    public Tail(Topic topic, LakeFacts lake, TailSettings settings) {
        this.topic = topic;
        this.lake = lake;
        this.settings = settings;
        threads.execute(this::keepReading);
        repeat(Duration.ofMillis(500), this::followTopic);
        repeat(Duration.ofMillis(250), () -> current().ifPresent(TailRun::consultLake));
        repeat(Duration.ofMinutes(1), () -> current()
                .ifPresent(found -> found.data().dropOld(System.currentTimeMillis())));
    }

    private Optional<TailRun> current() {
        return Optional.ofNullable(run).filter(found -> !found.hasEnded());
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The task lets no exception out.
    private void repeat(Duration interval, Runnable task) {
        AtomicBoolean failing = new AtomicBoolean();
        threads.scheduleWithFixedDelay(
                () -> {
                    try {
                        task.run();
                        failing.set(false);
                    } catch (RuntimeException e) {
                        if (!failing.getAndSet(true) && !closed) {
                            LOG.warn("The tail keeps trying: {}", e.toString());
                        }
                        LockSupport.parkNanos(RETRY.toNanos());
                    }
                },
                0,
                interval.toMillis(),
                TimeUnit.MILLISECONDS);
    }

    private void keepReading() {
        boolean warmUp = true;
        while (!closed) {
            long startNanos = System.nanoTime();
            TailRun next = null;
            try {
                next = new TailRun(topic, lake, settings, watches, warmUp);
                run = next;
                watches.forEach(ChangeWatch::noteAnything);
                next.read(this::signalProgress);
            } catch (RuntimeException e) {
                if (next != null) {
                    next.end(e.toString());
                }
                LockSupport.parkNanos(RETRY.toNanos());
            }
            if (next != null) {
                warmUp = next.isWarm() && System.nanoTime() - startNanos > SETTLED.toNanos();
            }
        }
    }

    /** It does so by itself twice a second. One at a time, or an older state would look like tables going back. */
    public synchronized void followTopic() {
        // Taken first: a state that is older than a run would look to it like tables going back.
        Optional<TailRun> following = current();
        try {
            Topic.State state = topic.state();
            kafkaFault = null;
            following.ifPresent(found -> found.follow(state));
        } catch (QueryException e) {
            kafkaFault = e.getMessage();
            throw e;
        }
    }

    private void signalProgress() {
        synchronized (progress) {
            progress.notifyAll();
        }
    }

    /** While Kafka is down, this warns, and gives what the tail has, if there is one. */
    public Optional<TailData> awaitAcknowledged(QueryContext context) {
        return await(context).map(TailRun::data);
    }

    /** As {@link #awaitAcknowledged}. */
    public Optional<TailEvents> awaitEvents(QueryContext context) {
        return await(context).map(TailRun::events);
    }

    /** As {@link #awaitAcknowledged}. */
    List<Sender> awaitSenders(QueryContext context) {
        return await(context).map(found -> found.senders().of(context)).orElse(List.of());
    }

    private Optional<TailRun> await(QueryContext context) {
        long deadline = System.nanoTime() + MAX_WAIT.toNanos();
        TailRun asked = null;
        Map<Integer, Long> ends = Map.of();
        while (true) {
            TailRun reading = current().orElse(null);
            String fault = kafkaFault;
            if (fault == null && reading != null && !reading.equals(asked)) {
                try {
                    ends = topic.offsets(reading.partitions(), OffsetSpec.latest());
                    asked = reading;
                } catch (QueryException e) {
                    fault = e.getMessage();
                }
            }
            if (fault != null) {
                context.warnOfGap("the newest data may be missing: " + fault);
                // A tail that is still loading would claim times for which the tables know more.
                return Optional.ofNullable(reading).filter(TailRun::hasAllCommitted);
            }
            if (reading != null && awaitOffsets(reading, ends)) {
                return Optional.of(reading);
            }
            if (reading == null) {
                LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(20));
            }
            context.check();
            if (System.nanoTime() - deadline > 0) {
                throw new QueryException(
                        QueryException.Kind.UNAVAILABLE,
                        (reading != null && reading.isFull() ? FULL : "the live tail is still catching up with Kafka")
                                + "; try again, or use source=lake for committed data only");
            }
        }
    }

    /** Waits a short while at most. */
    @SuppressWarnings("WaitNotInLoop") // The caller loops.
    private boolean awaitOffsets(TailRun reading, Map<Integer, Long> offsets) {
        synchronized (progress) {
            try {
                if (!reading.hasReached(offsets)) {
                    progress.wait(100);
                }
            } catch (InterruptedException e) {
                throw QueryException.interrupted(e);
            }
        }
        return reading.hasReached(offsets);
    }

    /** The offsets below which every table has committed, as last seen. Empty until Kafka has answered. */
    public Map<Integer, Long> watermarks() {
        return current().map(TailRun::watermarks).orElse(Map.of());
    }

    Optional<TailEvents> events() {
        return current().map(TailRun::events);
    }

    List<ChangeWatch> watches() {
        return watches;
    }

    /** Makes every live stream end soon, since the listener waits for them. */
    public void endStreams() {
        streaming = false;
    }

    void checkStreaming() {
        if (!streaming) {
            throw QueryException.stopping();
        }
    }

    /** As {@link #whyNotReady}, and a full tail too, which a load balancer cannot mend since every replica's is. */
    public Optional<String> fault() {
        return whyNotReady().or(() -> current().filter(TailRun::isFull).map(found -> FULL));
    }

    public Optional<String> whyNotReady() {
        boolean ready = current()
                .filter(found -> found.isWarm() && found.data().hasCoverage())
                .isPresent();
        return Optional.ofNullable(kafkaFault)
                .or(() -> ready ? Optional.empty() : Optional.of("the live tail is loading"));
    }

    @Override
    public void close() {
        closed = true;
        current().ifPresent(found -> found.end("the gateway is stopping"));
        threads.shutdown();
    }
}
