package io.tarn.gateway;

import io.tarn.config.ConfigException;
import io.tarn.config.QuerySettings;
import io.tarn.config.TarnConfig;
import io.tarn.gateway.datasets.Dashboards;
import io.tarn.gateway.http.Routes;
import io.tarn.gateway.rules.RuleEngine;
import io.tarn.gateway.store.Store;
import io.tarn.http.Listener;
import io.tarn.http.Router;
import java.io.IOException;

/** The gateway role. */
public final class Gateway implements AutoCloseable {
    /** For health checks, the status and refusals while every place for a query is taken. */
    private static final int SPARE_THREADS = 24;

    private final Store store;
    private final RuleEngine rules;
    private final Listener listener;

    /** Returns once it takes requests. {@code /-/ready} tells when it can answer them. */
    public Gateway(TarnConfig config) throws IOException {
        QuerySettings query = config.query();
        Listener.check(config.gateway().listener());
        Dashboards dashboards = new Dashboards(config);
        store = new Store(config);
        try {
            rules = new RuleEngine(config, store.forRules());
            Router router = Routes.of(store, rules, dashboards, query);
            store.registerMetrics(router.metrics());
            listener = new Listener(
                    config.gateway().listener(),
                    query.maxConcurrent() + query.maxQueued() + query.maxStreams() + SPARE_THREADS,
                    router);
        } catch (IOException | ConfigException e) {
            store.close();
            throw e;
        }
        rules.start(() -> store.whyNotReady().isEmpty());
    }

    public int port() {
        return listener.port();
    }

    @Override
    public void close() {
        listener.close(store::endStreams);
        rules.close();
        store.close();
    }
}
