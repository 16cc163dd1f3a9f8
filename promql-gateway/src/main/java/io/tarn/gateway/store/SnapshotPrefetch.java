package io.tarn.gateway.store;

import io.tarn.config.QuerySettings;
import io.tarn.gateway.eval.DaemonThreads;
import io.tarn.gateway.eval.QueryContext;
import io.tarn.gateway.files.internal.cache.FileStore;
import io.tarn.gateway.files.internal.table.Cost;
import io.tarn.gateway.files.internal.table.RowScope;
import io.tarn.gateway.files.internal.table.Tables;
import io.tarn.gateway.plan.Span;
import io.tarn.gateway.sql.LakeCatalog;
import io.tarn.iceberg.internal.TableSnapshot;
import io.tarn.wire.Tenants;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reads the tables' new metadata after each commit of the ingest job. That takes several requests to the bucket, one
 * after the other, which the next query would otherwise wait for.
 */
final class SnapshotPrefetch implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(SnapshotPrefetch.class);
    private static final Duration POLL = Duration.ofMillis(200);
    private static final Duration RECENT = Duration.ofDays(1);

    private final ScheduledExecutorService thread =
            Executors.newSingleThreadScheduledExecutor(new DaemonThreads("prefetch"));
    private final LakeCatalog catalog;
    private final FileStore store;
    private final Supplier<?> watermarks;
    private final QuerySettings settings;
    private @Nullable Object seen;

    @SuppressWarnings("FutureReturnValueIgnored") // The task lets no exception out.
    SnapshotPrefetch(LakeCatalog catalog, FileStore store, Supplier<?> watermarks, QuerySettings settings) {
        this.catalog = catalog;
        this.store = store;
        this.watermarks = watermarks;
        this.settings = settings;
        if (store.settings().enabled()) {
            thread.scheduleWithFixedDelay(this::readIfCommitted, 0, POLL.toMillis(), TimeUnit.MILLISECONDS);
        }
    }

    private void readIfCommitted() {
        Object now = watermarks.get();
        if (now.equals(seen)) {
            return;
        }
        seen = now;
        try (QueryContext context = new QueryContext(Tenants.DEFAULT, settings, settings.timeout())) {
            Tables tables = new Tables(store, new Cost(store.settings(), false), context);
            RowScope recent = new RowScope(
                    context.tenant(),
                    Optional.of(List.of()),
                    List.of(new Span(System.currentTimeMillis() - RECENT.toMillis(), Long.MAX_VALUE)));
            for (TableSnapshot table : catalog.snapshot(context).tables().values()) {
                tables.files(table, recent);
            }
        } catch (RuntimeException e) {
            LOG.debug("The next query reads the tables' metadata itself", e);
        }
    }

    @Override
    public void close() {
        thread.shutdownNow();
    }
}
