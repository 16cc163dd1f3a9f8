package io.tarn.gateway.store;

import io.tarn.gateway.eval.QueryContext;
import io.tarn.gateway.eval.QueryException;
import io.tarn.gateway.files.internal.cache.BadFileException;
import io.tarn.gateway.files.internal.cache.FileStore;
import io.tarn.gateway.files.internal.cache.ReadRefusedException;
import io.tarn.gateway.lake.internal.PinnedSnapshot;
import java.util.function.Function;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Chooses between the gateway's reader and Trino for each read of one query. The reader is asked first, and refuses what
 * costs too much or what it cannot read. A bad file is tried again on a new snapshot, and is never left to Trino, which
 * may not verify its checksums.
 */
final class ReaderChoice {
    private static final Logger LOG = LoggerFactory.getLogger(ReaderChoice.class);
    private static final int ATTEMPTS = 3;

    private final FileStore store;
    private final PinnedSnapshot snapshot;
    private final boolean mayUseTrino;
    private final ReaderMetrics metrics;
    private final QueryContext context;

    ReaderChoice(
            FileStore store,
            PinnedSnapshot snapshot,
            boolean mayUseTrino,
            ReaderMetrics metrics,
            QueryContext context) {
        this.store = store;
        this.snapshot = snapshot;
        this.mayUseTrino = mayUseTrino;
        this.metrics = metrics;
        this.context = context;
    }

    <T> T read(Supplier<T> fromFiles, Supplier<T> throughTrino) {
        return read(fromFiles, reason -> throughTrino.get());
    }

    /** The second way is told why it was chosen. */
    <T> T read(Supplier<T> fromFiles, Function<String, T> throughTrino) {
        try {
            T result = withRetries(fromFiles);
            metrics.fromFiles.inc();
            return result;
        } catch (ReadRefusedException e) {
            if (!mayUseTrino) {
                throw e.asError();
            }
            metrics.throughTrino.inc();
            return throughTrino.apply(String.valueOf(e.getMessage()));
        }
    }

    private <T> T withRetries(Supplier<T> fromFiles) {
        if (!store.settings().enabled()) {
            throw new ReadRefusedException(
                    QueryException.Kind.BAD_DATA, "the gateway's reader is turned off (reader.enabled)");
        }
        BadFileException damage = null;
        for (int attempt = 1; ; attempt++) {
            try {
                return fromFiles.get();
            } catch (BadFileException e) {
                store.forget(e.location(), context);
                metrics.badFiles.inc();
                if (attempt == ATTEMPTS) {
                    throw failure(e);
                }
                damage = e.isGone() ? damage : e;
                snapshot.unpin();
            } catch (ReadRefusedException e) {
                throw damage == null ? e : failure(damage);
            }
        }
    }

    private static QueryException failure(BadFileException cause) {
        LOG.warn("A query failed, because {}", cause.getMessage());
        return new QueryException(
                QueryException.Kind.UNAVAILABLE, "cannot read the tables: " + cause.getMessage(), cause);
    }
}
