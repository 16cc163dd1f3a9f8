package io.tarn.gateway.store;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import io.tarn.config.TailSettings;
import io.tarn.config.TarnConfig;
import io.tarn.gateway.eval.Backend;
import io.tarn.gateway.eval.Directory;
import io.tarn.gateway.eval.QueryContext;
import io.tarn.gateway.eval.QueryException;
import io.tarn.gateway.eval.logs.EventReader;
import io.tarn.gateway.eval.logs.Live;
import io.tarn.gateway.eval.logs.RecentEvents;
import io.tarn.gateway.eval.status.Monitor;
import io.tarn.gateway.eval.usage.UsageReport;
import io.tarn.gateway.eval.usage.UsageSearch;
import io.tarn.gateway.files.internal.FileDirectory;
import io.tarn.gateway.files.internal.FileStorage;
import io.tarn.gateway.files.internal.cache.FileStore;
import io.tarn.gateway.lake.internal.LakeReader;
import io.tarn.gateway.lake.internal.LakeSearch;
import io.tarn.gateway.lake.internal.PinnedSnapshot;
import io.tarn.gateway.lake.internal.ReadPlanner;
import io.tarn.gateway.rules.RuleStore;
import io.tarn.gateway.sql.LakeCatalog;
import io.tarn.gateway.sql.LakeDirectory;
import io.tarn.gateway.sql.LakeEvents;
import io.tarn.gateway.sql.LakeFigures;
import io.tarn.gateway.sql.LakeInventory;
import io.tarn.gateway.sql.LakeProbe;
import io.tarn.gateway.sql.LakeReach;
import io.tarn.gateway.sql.LakeRules;
import io.tarn.gateway.sql.LakeStorage;
import io.tarn.gateway.sql.Trino;
import io.tarn.gateway.tail.LiveTail;
import io.tarn.gateway.tail.Tail;
import io.tarn.gateway.tail.TailData;
import io.tarn.gateway.tail.Topic;
import io.tarn.iceberg.catalog.CatalogAccess;
import io.tarn.iceberg.maintenance.TaskReport;
import io.tarn.iceberg.tables.LakeTable;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The backend over Kafka, the bucket and Trino. It starts whether or not they are up. */
public final class Store implements Backend, AutoCloseable {
    private static final Duration READINESS_TIMEOUT = Duration.ofSeconds(10);

    private final TailSettings tailSettings;
    private final Duration commitPatience;
    private final Trino trino;
    private final LakeCatalog catalog;
    private final FileStore files;
    private final ReaderMetrics readerMetrics = new ReaderMetrics();
    private final SnapshotPrefetch prefetch;
    private final LakeProbe probe;
    private final Topic topic;
    private final Tail tail;
    private final Results results;
    private final UsageReader usage;
    private final TopicWriter writer;
    private final Flusher flusher;
    private final MaintenanceClient maintenance;
    private final StatusBoard board;

    /** However often readiness is asked for, Trino is asked once in a while. */
    private final LoadingCache<Boolean, Optional<String>> trinoFault;

    public Store(TarnConfig config) {
        tailSettings = config.tail();
        commitPatience = config.job().commitPatience();
        catalog = new LakeCatalog(
                new CatalogAccess(config.catalog()), config.query().maxConcurrent());
        trino = new Trino(config.trino(), config.query().maxConcurrent());
        probe = new LakeProbe(trino, catalog, config.query());
        topic = new Topic(config.kafka());
        tail = new Tail(topic, probe, config.tail());
        files = new FileStore(config.reader());
        prefetch = new SnapshotPrefetch(catalog, files, tail::watermarks, config.query());
        results = new Results(config.query().cacheBytes());
        usage = new UsageReader(trino, config.derive());
        writer = new TopicWriter(config.kafka(), config.limits());
        flusher = new Flusher(topic, config.job().flinkUrl());
        maintenance = new MaintenanceClient(config.kafka(), probe);
        board = new StatusBoard(
                config,
                topic,
                tail::fault,
                new LakeInventory(
                        new CatalogAccess(config.catalog()), config.rollups().tiers()),
                new LakeFigures(trino));
        trinoFault = Caffeine.newBuilder()
                .expireAfterWrite(Duration.ofSeconds(1))
                .build(key -> config.reader().readyWithoutTrino()
                        ? probe.whyCatalogUnreadable(READINESS_TIMEOUT)
                        : probe.whyUnreadable(READINESS_TIMEOUT));
    }

    @Override
    public ExplainableStorage storage(Source source, QueryContext context) {
        Supplier<TailData> data = currentTail(context);
        ReadPlanner planner = planner(source, source != Source.RAW, data, context);
        Function<Optional<LakeSearch>, LakeReader> sql =
                search -> new LakeStorage(trino, new LakeReach(planner, trino, search, context), context);
        LakeReader lake = isAlwaysSql(source)
                ? sql.apply(Optional.empty())
                : new ChosenReader(
                        choice(source, planner, context),
                        new FileStorage(files, planner, source != Source.FILES, context),
                        sql);
        if (!source.readsTail()) {
            return new ExpiredWindows(lake, planner, matchers -> Long.MAX_VALUE, context);
        }
        MergedStorage merged = new MergedStorage(
                matchers -> {
                    data.get().warnIfDerivedLag(matchers, commitPatience, context);
                    return data.get().view(List.of(matchers), context);
                },
                lake,
                context);
        return new ExpiredWindows(
                source == Source.AUTO ? new CachedStorage(merged, results, data, planner::coverage, context) : merged,
                planner,
                matchers -> data.get().floor(context.tenant(), matchers),
                context);
    }

    @Override
    public Directory directory(Source source, QueryContext context) {
        Supplier<TailData> data = currentTail(context);
        ReadPlanner planner = planner(source, false, data, context);
        Directory sql = new LakeDirectory(trino, new LakeReach(planner, trino, Optional.empty(), context), context);
        Directory lake = isAlwaysSql(source)
                ? sql
                : new ChosenDirectory(
                        choice(source, planner, context),
                        new FileDirectory(
                                files,
                                planner,
                                table -> catalog.snapshot(table, context),
                                source != Source.FILES,
                                context),
                        sql);
        return source.readsTail()
                ? new MergedDirectory(data, lake, source == Source.AUTO ? results : new Results(0), context)
                : lake;
    }

    private static boolean isAlwaysSql(Source source) {
        return source == Source.LAKE || source == Source.RAW;
    }

    private ReadPlanner planner(Source source, boolean usesRollups, Supplier<TailData> data, QueryContext context) {
        Supplier<?> commits = source.readsTail() ? () -> data.get().mark().committed() : () -> source;
        return new ReadPlanner(new PinnedSnapshot(() -> catalog.snapshot(context), commits), usesRollups, context);
    }

    private ReaderChoice choice(Source source, ReadPlanner planner, QueryContext context) {
        return new ReaderChoice(files, planner.snapshot(), source != Source.FILES, readerMetrics, context);
    }

    private static void refuseFiles(Source source) {
        if (source == Source.FILES) {
            throw QueryException.badData("source=files is for metrics; logs, alerts and usage are read through Trino");
        }
    }

    @Override
    public EventReader events(Source source, QueryContext context) {
        refuseFiles(source);
        RecentEvents recent = (kind, onlyPending) -> tail.awaitEvents(context)
                .map(held -> held.get(context.tenant(), kind, onlyPending))
                .orElse(List.of());
        return new EventReader(
                new LakeEvents(trino, context), source.readsTail() ? recent : RecentEvents.NONE, context);
    }

    @Override
    public Explanation explainLogs(Source source, Consumer<EventReader> read, QueryContext context) {
        refuseFiles(source);
        List<String> statements = new ArrayList<>();
        read.accept(new EventReader(LakeEvents.dry(statements::add, context), RecentEvents.NONE, context));
        return new Explanation(
                List.of("from the tables" + (source.readsTail() ? ", and uncommitted lines from the live tail" : "")),
                List.of(LakeTable.LOGS.tableName()),
                statements);
    }

    @Override
    public UsageReport usage(Source source, UsageSearch search, QueryContext context) {
        refuseFiles(source);
        return usage.read(search, source.readsTail() ? tail.awaitEvents(context) : Optional.empty(), context);
    }

    @Override
    public Live live() {
        return new LiveTail(tail, topic);
    }

    @Override
    public Monitor monitor() {
        return board;
    }

    public RuleStore forRules() {
        return new StoreForRules(this, tail, new LakeRules(trino), writer, commitPatience);
    }

    public void registerMetrics(PrometheusRegistry registry) {
        readerMetrics.register(registry, files);
    }

    public void endStreams() {
        tail.endStreams();
    }

    /** A query waits for the tail once, and only if it reads something. An empty tail covers no time. */
    private Supplier<TailData> currentTail(QueryContext context) {
        AtomicReference<@Nullable TailData> awaited = new AtomicReference<>();
        return () -> {
            synchronized (awaited) {
                TailData data = awaited.get();
                if (data == null) {
                    data = tail.awaitAcknowledged(context).orElseGet(() -> new TailData(tailSettings));
                    awaited.set(data);
                }
                return data;
            }
        };
    }

    @Override
    public void flush(QueryContext context) {
        flusher.flush(context);
        // The commit may be the first of a derived metric, which the next query must know of.
        tail.followTopic();
    }

    @Override
    public List<TaskReport> maintain(boolean dryRun, QueryContext context) {
        return maintenance.run(dryRun, context);
    }

    @Override
    public void clearFileCache() {
        files.clear();
    }

    @Override
    public Optional<String> whyNotReady() {
        return trinoFault.get(true).or(tail::whyNotReady);
    }

    @Override
    public void close() {
        writer.close();
        board.close();
        prefetch.close();
        files.close();
        tail.close();
        topic.close();
        trino.close();
        catalog.close();
    }
}
