package io.tarn.agent.queue;

import io.tarn.agent.notice.Notices;
import io.tarn.sender.Backoff;
import io.tarn.sender.IngestClient;
import io.tarn.sender.Outcome;
import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;

/** Sends the queue's batches, oldest first. */
public final class Uploader {
    private static final String SUBJECT = "upload";

    private final DiskQueue queue;
    private final IngestClient client;
    private final Notices notices;
    private final AtomicLong acknowledged = new AtomicLong();
    private final AtomicLong refused = new AtomicLong();
    private final AtomicLong failures = new AtomicLong();
    private volatile boolean failing;

    public Uploader(DiskQueue queue, IngestClient client, Notices notices) {
        this.queue = queue;
        this.client = client;
        this.notices = notices;
    }

    /** Ends only when it is interrupted. */
    public void run(Backoff backoff) throws InterruptedException {
        while (true) {
            queue.awaitBatch();
            long before = acknowledged();
            Optional<Outcome> failure = drain();
            if (acknowledged() > before) {
                backoff.reset();
            }
            if (failure.isPresent()) {
                notices.problem(SUBJECT, failure.get().reason() + "; batches stay in the queue");
                Thread.sleep(backoff.after(failure.get()).toMillis());
            }
        }
    }

    /** Goes on until the queue is empty, or gives the failure that stopped it. */
    public Optional<Outcome> drain() {
        Outcome failure;
        try {
            while (true) {
                Optional<DiskQueue.Parcel> parcel = queue.peek();
                if (parcel.isEmpty()) {
                    return Optional.empty();
                }
                Outcome outcome = client.send(parcel.get().key, parcel.get().frame);
                if (outcome.isAcknowledged()) {
                    queue.remove(parcel.get());
                    acknowledged.incrementAndGet();
                } else if (outcome.kind() == Outcome.Kind.REFUSED) {
                    queue.setAside(parcel.get().entry, outcome.reason());
                    refused.incrementAndGet();
                } else {
                    failure = outcome;
                    break;
                }
                failing = false;
                notices.solved(SUBJECT);
            }
        } catch (IOException e) {
            failure = new Outcome(Outcome.Kind.UNAVAILABLE, Notices.describe(e), Duration.ZERO);
        }
        failing = true;
        failures.incrementAndGet();
        return Optional.of(failure);
    }

    /** Whether the last attempt left its batch in the queue. */
    public boolean isFailing() {
        return failing;
    }

    public long acknowledged() {
        return acknowledged.get();
    }

    public long refused() {
        return refused.get();
    }

    public long failures() {
        return failures.get();
    }
}
