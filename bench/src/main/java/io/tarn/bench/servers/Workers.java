package io.tarn.bench.servers;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;

/** Makes calls on a few threads. The first failure is thrown by {@link #await}. */
public final class Workers implements AutoCloseable {
    /** Something to do. */
    public interface Call {
        void run() throws IOException, InterruptedException;
    }

    private final ExecutorService threads;
    private final Semaphore free;
    private final List<Future<?>> started = new ArrayList<>();

    public Workers(int count) {
        threads = Executors.newFixedThreadPool(count);
        free = new Semaphore(count);
    }

    /** Waits for a free thread. */
    public void start(Call call) throws InterruptedException {
        free.acquire();
        started.add(threads.submit(() -> {
            try {
                call.run();
                return true;
            } finally {
                free.release();
            }
        }));
    }

    public boolean isBusy() {
        return !started.stream().allMatch(Future::isDone);
    }

    public void await() throws IOException, InterruptedException {
        try {
            for (Future<?> call : started) {
                call.get();
            }
            started.clear();
        } catch (ExecutionException e) {
            throw new IOException(requireNonNullElse(e.getCause(), e).getMessage(), e);
        }
    }

    @Override
    public void close() {
        threads.shutdownNow();
    }
}
