package io.tarn.gateway.store;

import io.tarn.config.TarnConfig;
import io.tarn.gateway.eval.Backend;
import io.tarn.gateway.eval.Directory;
import io.tarn.gateway.eval.MemoryStorage;
import io.tarn.gateway.eval.Points;
import io.tarn.gateway.eval.QueryContext;
import io.tarn.gateway.files.internal.FileDirectory;
import io.tarn.gateway.files.internal.FileStorage;
import io.tarn.gateway.files.internal.cache.FileStore;
import io.tarn.gateway.lake.internal.PinnedSnapshot;
import io.tarn.gateway.lake.internal.ReadPlanner;
import io.tarn.gateway.sql.LakeCatalog;
import io.tarn.gateway.syntax.QueryTimes;
import io.tarn.iceberg.catalog.CatalogAccess;
import java.time.Duration;
import java.util.Map;

/** The gateway's reader alone, as {@code source=files} uses it, on the tables of a {@link FileLake}. */
final class ReaderRig implements AutoCloseable {
    final FileStore store;
    private final TarnConfig config;
    private final LakeCatalog catalog;

    ReaderRig(TarnConfig config) {
        this.config = config;
        store = new FileStore(config.reader());
        catalog = new LakeCatalog(new CatalogAccess(config.catalog()), 1);
    }

    QueryContext context(String tenant) {
        return new QueryContext(tenant, config.query(), Duration.ofMinutes(1));
    }

    ReadPlanner planner(QueryContext context) {
        return new ReadPlanner(new PinnedSnapshot(() -> catalog.snapshot(context), () -> true), true, context);
    }

    Backend.ExplainableStorage storage(ReadPlanner planner, QueryContext context) {
        FileStorage files = new FileStorage(store, planner, false, context);
        ReaderChoice choice = new ReaderChoice(store, planner.snapshot(), false, new ReaderMetrics(), context);
        return new ExpiredWindows(
                new ChosenReader(choice, files, search -> new FileStorage(store, planner, false, context)),
                planner,
                matchers -> Long.MAX_VALUE,
                context);
    }

    Directory directory(QueryContext context) {
        return new FileDirectory(store, planner(context), table -> catalog.snapshot(table, context), false, context);
    }

    Map<String, Double> points(String tenant, String query, QueryTimes times) {
        try (QueryContext context = context(tenant)) {
            return Points.of(MemoryStorage.evaluate(query, times, storage(planner(context), context), context), times);
        }
    }

    @Override
    public void close() {
        store.close();
        catalog.close();
    }
}
