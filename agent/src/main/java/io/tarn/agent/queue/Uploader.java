package io.tarn.agent.queue;

import io.tarn.agent.notice.Notices;
import io.tarn.sender.Backoff;
import io.tarn.sender.IngestClient;
import io.tarn.sender.Outcome;
import io.tarn.wire.Batch;
import io.tarn.wire.BatchKey;
import io.tarn.wire.InvalidBatchException;
import io.tarn.wire.Limits;
import io.tarn.wire.frame.Frames;
import java.io.IOException;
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
    private volatile boolean serverAway;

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
                Optional<Parcel> parcel = queue.peek();
                if (parcel.isEmpty()) {
                    return Optional.empty();
                }
                Outcome outcome = send(parcel.get());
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
                serverAway = false;
                notices.solved(SUBJECT);
            }
        } catch (IOException e) {
            failure = Outcome.of(Outcome.Kind.UNAVAILABLE, Notices.describe(e));
        }
        serverAway = failure.kind() == Outcome.Kind.UNAVAILABLE;
        failures.incrementAndGet();
        return Optional.of(failure);
    }

    /** A token may be bound to the id that the agent has now, and a batch from before the change would block the queue for good. */
    private Outcome send(Parcel parcel) {
        Outcome outcome = client.send(parcel.key, parcel.frame);
        if (outcome.kind() != Outcome.Kind.UNAUTHORIZED || parcel.key.agentId().equals(queue.agentId())) {
            return outcome;
        }
        try {
            Batch old = Frames.decode(parcel.frame, Limits.CEILING);
            BatchKey key = new BatchKey(
                    queue.agentId(),
                    old.key().bootId(),
                    old.key().seqStart(),
                    old.key().seqEnd());
            return client.send(
                    key, Frames.encode(new Batch(key, old.hostLabels(), old.series(), old.logs(), old.alerts())));
        } catch (InvalidBatchException e) {
            return Outcome.of(Outcome.Kind.REFUSED, String.valueOf(e.getMessage()));
        }
    }

    /** Whether the last attempt found the server down or busy. */
    public boolean isServerAway() {
        return serverAway;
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
