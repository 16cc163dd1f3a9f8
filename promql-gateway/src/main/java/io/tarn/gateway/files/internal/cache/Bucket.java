package io.tarn.gateway.files.internal.cache;

import io.tarn.gateway.eval.DaemonThreads;
import io.tarn.gateway.eval.QueryException;
import java.io.EOFException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Makes requests to the bucket, many at once, on threads that a query can walk away from. It sorts their failures into a
 * bad file, a refusal of the gateway's credentials, and an outage.
 */
public final class Bucket implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Bucket.class);
    private static final int CONNECTIONS = 32;
    private static final int MAX_WAITING = 4096;
    private static final Duration DENIAL_LASTS = Duration.ofMinutes(1);

    /** One or more requests about one file. */
    public interface Request<T> {
        T make() throws IOException;
    }

    private record Denial(String location, long nanos) {
        ReadRefusedException asRefusal() {
            return new ReadRefusedException(
                    QueryException.Kind.UNAVAILABLE,
                    "the gateway may not read the tables' data files, such as " + location);
        }
    }

    private final ThreadPoolExecutor threads = new ThreadPoolExecutor(
            CONNECTIONS,
            CONNECTIONS,
            1,
            TimeUnit.MINUTES,
            new LinkedBlockingQueue<>(MAX_WAITING),
            new DaemonThreads("bucket"));
    private final AtomicReference<@Nullable Denial> denial = new AtomicReference<>();

    public Bucket() {
        threads.allowCoreThreadTimeOut(true);
    }

    /** Throws for a while after the bucket has refused the gateway's credentials, so that queries do not keep asking. */
    public void checkAllowed() {
        Denial last = denial.get();
        if (last != null && System.nanoTime() - last.nanos < DENIAL_LASTS.toNanos()) {
            throw last.asRefusal();
        }
    }

    public <T> CompletableFuture<T> ask(String location, Request<T> request) {
        try {
            return CompletableFuture.supplyAsync(() -> answer(location, request), threads);
        } catch (RejectedExecutionException e) {
            return CompletableFuture.failedFuture(new QueryException(
                    QueryException.Kind.UNAVAILABLE, "the bucket has not answered earlier queries", e));
        }
    }

    private <T> T answer(String location, Request<T> request) {
        try {
            return request.make();
        } catch (AccessDeniedException e) {
            Denial now = new Denial(location, System.nanoTime());
            if (denial.getAndSet(now) == null) {
                LOG.warn(
                        "The gateway may not read the tables' data files, so it reads them through Trino, which is slower."
                                + " Let it get objects such as {}, or set reader.enabled = false.",
                        location);
            }
            throw now.asRefusal();
        } catch (FileNotFoundException e) {
            throw new BadFileException(location, "is gone", e);
        } catch (EOFException e) {
            throw new BadFileException(location, "is shorter than the table's metadata says", e);
        } catch (IOException e) {
            throw new QueryException(
                    QueryException.Kind.UNAVAILABLE, "cannot read the file " + location + ": " + e.getMessage(), e);
        }
    }

    @Override
    public void close() {
        threads.shutdownNow();
    }
}
