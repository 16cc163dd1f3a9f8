package io.tarn.gateway.files.internal.scan;

import static java.util.Objects.requireNonNull;

import io.tarn.gateway.eval.QueryContext;
import io.tarn.lakefiles.internal.read.FileBytes;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;

/**
 * Reads some neighboring series of a read, and applies a function to each. Where it can hold a page of each file open, it
 * goes series by series, so that a series' rows are in the processor's cache when the function runs. Otherwise it goes file
 * by file, and collects the rows of all of its series first.
 */
final class Task<T> {
    /** What it fetches at once, unless a single row group takes more. */
    private static final long MAX_WAVE_BYTES = 32 << 20;

    /** After this long it goes to the back of the queue, so that a costly function does not hold up other queries. */
    private static final long TURN_NANOS = Duration.ofMillis(25).toNanos();

    /**
     * What the tasks of one read share.
     *
     * @param rows for each table, how many rows each series has at most
     * @param keepsPagesOpen whether one page of each file fits in memory
     * @param abandoned set once the read has failed
     */
    record Shared<T>(
            List<TableRead> reads,
            Wanted wanted,
            List<long[]> rows,
            List<Source> sources,
            boolean keepsPagesOpen,
            Supplier<Function<SeriesRows, T>> functions,
            AtomicBoolean abandoned,
            QueryContext context) {}

    private final Shared<T> shared;
    private final int from;
    private final int to;
    private final List<List<Source.Part>> waves = new ArrayList<>();
    private long bytes;

    /** For the series from one number up to, not including, another. */
    Task(Shared<T> shared, int from, int to) {
        this.shared = shared;
        this.from = from;
        this.to = to;
        long waveBytes = 0;
        waves.add(new ArrayList<>());
        for (Source source : shared.sources) {
            for (Source.Part part : source.part(from, to).stream().toList()) {
                if (waveBytes > 0 && waveBytes + part.blocks().bytes() > MAX_WAVE_BYTES) {
                    waves.add(new ArrayList<>());
                    waveBytes = 0;
                }
                waves.get(waves.size() - 1).add(part);
                waveBytes += part.blocks().bytes();
                bytes = Math.max(bytes, waveBytes);
            }
        }
    }

    /** The most bytes of files that it holds at once. */
    long bytes() {
        return bytes;
    }

    /** Otherwise it holds the rows of all of its series at once. */
    boolean streams() {
        return shared.keepsPagesOpen && waves.size() == 1;
    }

    /** The executor decodes. It is never made to wait for the bucket. */
    CompletableFuture<List<T>> start(Executor executor) {
        if (streams()) {
            return fetch(waves.get(0)).thenCompose(fetched -> applyToEach(streaming(fetched), executor));
        }
        List<List<Rows>> collected = new ArrayList<>();
        CompletableFuture<?> done = CompletableFuture.completedFuture(true);
        for (List<Source.Part> wave : waves) {
            done = done.thenCompose(unused -> fetch(wave))
                    .thenAcceptAsync(fetched -> collect(wave, fetched, collected), executor);
        }
        return done.thenCompose(unused -> applyToEach(number -> collected.get(number - from), executor));
    }

    private CompletableFuture<List<T>> applyToEach(IntFunction<List<Rows>> rowsOf, Executor executor) {
        CompletableFuture<List<T>> done = new CompletableFuture<>();
        List<T> results = new ArrayList<>();
        Function<SeriesRows, T> function = shared.functions.get();
        executor.execute(new Runnable() {
            private int number = from;

            @Override
            public void run() {
                try {
                    long start = System.nanoTime();
                    for (; number < to && System.nanoTime() - start < TURN_NANOS; number++) {
                        checkWanted();
                        apply(function, number, rowsOf.apply(number), results);
                    }
                    if (number < to) {
                        executor.execute(this);
                    } else {
                        done.complete(results);
                    }
                } catch (RuntimeException | Error e) {
                    done.completeExceptionally(e);
                }
            }
        });
        return done;
    }

    private void checkWanted() {
        shared.context.check();
        if (shared.abandoned.get()) {
            throw new CancellationException("the read has failed");
        }
    }

    private CompletableFuture<List<FileBytes>> fetch(List<Source.Part> wave) {
        checkWanted();
        List<CompletableFuture<FileBytes>> fetches = wave.stream()
                .map(part -> part.candidate().group().fetch(part.blocks()))
                .toList();
        return CompletableFuture.allOf(fetches.toArray(CompletableFuture<?>[]::new))
                .thenApply(done -> fetches.stream().map(CompletableFuture::join).toList());
    }

    /** Gives each series' rows, in order and in the same buffers. */
    private IntFunction<List<Rows>> streaming(List<FileBytes> fetched) {
        List<Source.Part> parts = waves.get(0);
        List<Rows> tables = newRows();
        return number -> {
            reset(tables, number);
            for (int i = 0; i < parts.size(); i++) {
                Source.Part part = parts.get(i);
                if (part.nextSeries() == number) {
                    part.readNext(fetched.get(i), tables.get(part.candidate().table()));
                }
            }
            return tables;
        };
    }

    private void collect(List<Source.Part> wave, List<FileBytes> fetched, List<List<Rows>> collected) {
        for (int number = from + collected.size(); number < to; number++) {
            collected.add(reset(newRows(), number));
        }
        for (int i = 0; i < wave.size(); i++) {
            Source.Part part = wave.get(i);
            checkWanted();
            while (part.nextSeries() < to) {
                part.readNext(
                        fetched.get(i),
                        collected
                                .get(part.nextSeries() - from)
                                .get(part.candidate().table()));
            }
        }
    }

    private List<Rows> newRows() {
        return shared.reads.stream().map(read -> new Rows(read.fields())).toList();
    }

    private List<Rows> reset(List<Rows> tables, int number) {
        for (int table = 0; table < tables.size(); table++) {
            tables.get(table).reset(Math.toIntExact(shared.rows.get(table)[number]));
        }
        return tables;
    }

    private void apply(Function<SeriesRows, T> function, int number, List<Rows> tables, List<T> results) {
        for (Rows rows : tables) {
            if (rows.size() > 0) {
                results.add(requireNonNull(function.apply(new SeriesRows(shared.wanted.get(number), tables))));
                return;
            }
        }
    }
}
