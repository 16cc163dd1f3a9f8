package io.tarn.gateway.datasets;

import io.tarn.config.QuerySettings;
import io.tarn.config.TarnConfig;
import io.tarn.console.data.DatasetAnswer;
import io.tarn.console.data.DatasetRunner;
import io.tarn.console.data.Sources;
import io.tarn.console.data.View;
import io.tarn.console.files.DashboardLibrary;
import io.tarn.console.files.QueryCheck;
import io.tarn.console.schema.Dashboard;
import io.tarn.console.schema.Dataset;
import io.tarn.gateway.eval.QueryException;
import io.tarn.gateway.syntax.QueryTimes;
import java.time.Duration;
import java.util.Optional;

/** The console's dashboards, with their PromQL checked by this gateway's parser. */
public final class Dashboards {
    private final DashboardLibrary library;
    private final Duration scrapeInterval;

    /** Throws {@link ConfigException} if a site's file is wrong. */
    public Dashboards(TarnConfig config) {
        library = new DashboardLibrary(config.console()::currentFolders, check(config.query()), System::nanoTime);
        scrapeInterval = config.console().scrapeInterval();
    }

    public static QueryCheck check(QuerySettings settings) {
        return query -> {
            try {
                PromqlSource.parse(query, new QueryTimes(0, 60_000, 15_000), settings);
                return Optional.empty();
            } catch (QueryException e) {
                return Optional.of(String.valueOf(e.getMessage()));
            }
        };
    }

    public DashboardLibrary.Edition current() {
        return library.current();
    }

    public DatasetAnswer run(Dashboard dashboard, Dataset dataset, View view, Sources sources) {
        return new DatasetRunner(dashboard, view, sources, scrapeInterval).run(dataset);
    }
}
