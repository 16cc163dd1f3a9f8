package io.tarn.importer.send;

import io.tarn.sender.Backoff;
import io.tarn.sender.Destination;
import io.tarn.sender.IngestClient;
import io.tarn.sender.Outcome;
import io.tarn.wire.Batch;
import io.tarn.wire.LogRecord;
import io.tarn.wire.frame.Frames;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Delivers to ingest, and waits for a while if that is away or busy. */
public final class Uploader implements Uploads {
    private static final Duration FIRST_WAIT = Duration.ofMillis(200);
    private static final Duration LONGEST_WAIT = Duration.ofSeconds(10);

    private final IngestClient client;
    private final Duration patience;
    private final Consumer<String> notes;

    /** The patience is for each upload. */
    public Uploader(Destination destination, Duration patience, Consumer<String> notes) {
        this.client = new IngestClient(destination);
        this.patience = patience;
        this.notes = notes;
    }

    @Override
    public void send(Batch batch) throws IOException {
        byte[] frame = Frames.encode(batch);
        deliver(() -> client.send(batch.key(), frame));
    }

    @Override
    public void push(List<LogRecord> logs) throws IOException {
        byte[] body = PushBodies.of(logs);
        deliver(() -> client.push(body));
    }

    private void deliver(Supplier<Outcome> attempt) throws IOException {
        Backoff backoff = new Backoff(FIRST_WAIT, LONGEST_WAIT, new Random());
        long start = System.nanoTime();
        Outcome outcome = attempt.get();
        for (boolean first = true; !outcome.isAcknowledged(); first = false) {
            Duration left = patience.minusNanos(System.nanoTime() - start);
            if (outcome.kind() == Outcome.Kind.UNAUTHORIZED) {
                throw new IOException(outcome.reason() + "; check --token-file, --tenant and --agent-id");
            }
            if (outcome.kind() != Outcome.Kind.UNAVAILABLE || left.isNegative()) {
                throw new IOException(outcome.reason() + "; the import can be run again, and stores nothing twice");
            }
            if (first) {
                notes.accept(outcome.reason() + "; trying again for up to " + patience.toSeconds() + " s");
            }
            pause(Math.min(backoff.after(outcome).toMillis(), left.toMillis() + 1));
            outcome = attempt.get();
        }
    }

    private static void pause(long millis) throws InterruptedIOException {
        try {
            Thread.sleep(millis);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("the import was interrupted");
        }
    }
}
