package io.tarn.gateway.files.internal.cache;

import io.tarn.gateway.eval.QueryContext;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * Keeps a few pieces of one query's work going at once, and hands their results over in order, on the query's own thread.
 * Its bounds limit the query's memory, and leave other queries their turns on the shared threads.
 */
public final class Pipeline<T> {
    private static final long MAX_BYTES = 32 << 20;

    /** For pieces that mostly wait for the bucket. */
    private static final int USUAL_PIECES = 24;

    private record Piece<T>(CompletableFuture<T> result, long bytes) {}

    private final int maxPieces;
    private final Consumer<T> each;
    private final QueryContext context;
    private final Deque<Piece<T>> running = new ArrayDeque<>();
    private long bytes;

    public Pipeline(QueryContext context, Consumer<T> each) {
        this(USUAL_PIECES, context, each);
    }

    public Pipeline(int maxPieces, QueryContext context, Consumer<T> each) {
        this.maxPieces = maxPieces;
        this.each = each;
        this.context = context;
    }

    /** Waits for room first. The bytes are those of files that the piece holds while it runs. */
    public void add(long pieceBytes, Supplier<CompletableFuture<T>> start) {
        while (!running.isEmpty() && (running.size() >= maxPieces || bytes + pieceBytes > MAX_BYTES)) {
            finishFirst();
        }
        running.add(new Piece<>(start.get(), pieceBytes));
        bytes += pieceBytes;
    }

    public void finish() {
        while (!running.isEmpty()) {
            finishFirst();
        }
    }

    /** Waits for the pieces that are still running, unless the query stops, and drops their results and failures. */
    public void discard() {
        while (!running.isEmpty() && !context.isStopped()) {
            context.await(running.remove().result.handle((result, failure) -> true));
        }
    }

    private void finishFirst() {
        Piece<T> first = running.remove();
        context.await(first.result);
        bytes -= first.bytes;
        each.accept(first.result.join());
    }
}
