package io.tarn.gateway.sql;

import static java.util.Objects.requireNonNullElse;

import io.tarn.gateway.eval.DaemonThreads;
import io.tarn.gateway.eval.QueryContext;
import io.tarn.gateway.eval.QueryException;
import io.tarn.iceberg.catalog.CatalogAccess;
import io.tarn.iceberg.internal.LakeSnapshot;
import io.tarn.iceberg.internal.TableSnapshot;
import io.tarn.iceberg.state.LakeStateReader;
import io.tarn.iceberg.state.TableFigures;
import io.tarn.iceberg.tables.LakeTable;
import io.tarn.iceberg.tables.Position;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Reads the state of the tables for queries. As with Trino, a query that stops does not wait for a catalog or bucket that hangs. */
public final class LakeCatalog implements AutoCloseable {
    private interface Question<T> {
        T answerFrom(LakeStateReader tables) throws IOException;
    }

    private final CatalogAccess access;
    private final ExecutorService worker;

    /** Only the worker uses these. */
    private @Nullable LakeStateReader reader;

    private @Nullable LakeSnapshot newest;
    private long newestBeganNanos;

    public LakeCatalog(CatalogAccess access, int maxConcurrent) {
        this.access = access;
        worker = new ThreadPoolExecutor(
                1,
                1,
                0,
                TimeUnit.MINUTES,
                new ArrayBlockingQueue<>(4 * maxConcurrent + 8),
                new DaemonThreads("catalog"));
    }

    /** It includes every commit from before the call. */
    public LakeSnapshot snapshot(QueryContext context) {
        long askedNanos = System.nanoTime();
        return ask(context, tables -> {
            if (newest == null || newestBeganNanos - askedNanos <= 0) {
                long beganNanos = System.nanoTime();
                newest = tables.readSnapshot();
                newestBeganNanos = beganNanos;
            }
            return newest;
        });
    }

    /** The same for one table. */
    public TableSnapshot snapshot(LakeTable table, QueryContext context) {
        return ask(context, tables -> tables.readSnapshot(table));
    }

    Position runsVersion(QueryContext context) {
        return ask(context, LakeStateReader::runsVersion);
    }

    List<TableFigures> figures(QueryContext context) {
        return ask(context, LakeStateReader::figures);
    }

    private <T> T ask(QueryContext context, Question<T> question) {
        CompletableFuture<T> answer;
        try {
            answer = CompletableFuture.supplyAsync(() -> answer(question), worker);
        } catch (RejectedExecutionException e) {
            throw new QueryException(
                    QueryException.Kind.UNAVAILABLE, "the catalog or the bucket has not answered earlier queries", e);
        }
        context.await(answer);
        return answer.join();
    }

    private <T> T answer(Question<T> question) {
        try {
            reader = reader == null ? new LakeStateReader(access) : reader;
            return question.answerFrom(reader);
        } catch (IOException | RuntimeException e) {
            // Iceberg's own message may quote the catalog's URL, with a password in it.
            throw new QueryException(
                    QueryException.Kind.UNAVAILABLE,
                    "cannot read the tables' metadata: "
                            + requireNonNullElse(e.getCause(), e).getMessage(),
                    e);
        }
    }

    @Override
    public void close() {
        try {
            worker.execute(() -> Optional.ofNullable(reader).ifPresent(LakeStateReader::close));
            worker.shutdown();
        } catch (RejectedExecutionException e) {
            worker.shutdownNow();
        }
    }
}
