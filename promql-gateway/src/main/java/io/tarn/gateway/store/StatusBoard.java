package io.tarn.gateway.store;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import io.tarn.config.TarnConfig;
import io.tarn.gateway.eval.DaemonThreads;
import io.tarn.gateway.eval.QueryContext;
import io.tarn.gateway.eval.status.Cardinality;
import io.tarn.gateway.eval.status.Monitor;
import io.tarn.gateway.eval.status.Reading;
import io.tarn.gateway.eval.status.Status;
import io.tarn.gateway.sql.LakeFigures;
import io.tarn.gateway.sql.LakeInventory;
import io.tarn.gateway.tail.Topic;
import io.tarn.iceberg.tables.LakeTable;
import io.tarn.iceberg.tables.RunsTable;
import io.tarn.wire.Tenants;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Gathers the status. Trino is asked about a table only after that table has changed. */
final class StatusBoard implements Monitor, AutoCloseable {
    private static final Duration SERVICE_PATIENCE = Duration.ofSeconds(10);
    private static final Duration FIGURE_PATIENCE = Duration.ofMinutes(2);
    private static final int MAX_TENANTS = 256;

    /** Counting series rests this many times as long as it took, so it keeps Trino busy for a small share of the time. */
    private static final int COUNTING_REST = 20;

    private static final Duration LONGEST_REST = Duration.ofMinutes(15);

    /** What is kept for one tenant, or for all. */
    private record View(Watch<List<Status.Quarantined>> quarantine, Watch<Cardinality> cardinality) {}

    private final TarnConfig config;
    private final Supplier<Optional<String>> tailFault;
    private final LakeInventory inventory;
    private final LakeFigures figures;
    private final Instant started = Instant.now();

    /** For the few watches that no tenant multiplies, each of which takes one thread at most. */
    private final ExecutorService threads = Executors.newCachedThreadPool(new DaemonThreads("status"));

    private final ExecutorService tenantThreads = new ThreadPoolExecutor(
            2, 2, 0, TimeUnit.SECONDS, new ArrayBlockingQueue<>(32), new DaemonThreads("status"));

    private final Watch<Status.Lag> lag;
    private final Watch<Status.Lake> lake;
    private final Watch<Boolean> trino;
    private final Optional<Watch<Status.Job>> job;
    private final Watch<Status.Maintenance> maintenance;
    private final View everyone;
    private final LoadingCache<String, View> tenants;

    StatusBoard(
            TarnConfig config,
            Topic topic,
            Supplier<Optional<String>> tailFault,
            LakeInventory inventory,
            LakeFigures figures) {
        this.config = config;
        this.tailFault = tailFault;
        this.inventory = inventory;
        this.figures = figures;
        lag = watch("Kafka", context -> topic.lag(), pace(SERVICE_PATIENCE), threads);
        lake = watch("the catalog or the bucket", inventory::read, pace(SERVICE_PATIENCE), threads);
        trino = watch(
                "Trino",
                context -> {
                    figures.ping(context);
                    return true;
                },
                pace(SERVICE_PATIENCE),
                threads);
        job = config.job()
                .flinkUrl()
                .map(url -> new FlinkClient(url, SERVICE_PATIENCE))
                .map(flink -> watch("Flink", context -> flink.job(), pace(SERVICE_PATIENCE), threads));
        maintenance = watch("Trino", figures::maintenance, pace(FIGURE_PATIENCE), threads);
        everyone = newView(Optional.empty(), threads);
        tenants =
                Caffeine.newBuilder().maximumSize(MAX_TENANTS).build(name -> newView(Optional.of(name), tenantThreads));
    }

    private Watch.Pace pace(Duration patience) {
        return new Watch.Pace(patience, took -> config.gateway().statusCache());
    }

    private <T> Watch<T> watch(
            String subject, Function<QueryContext, T> question, Watch.Pace pace, ExecutorService on) {
        return new Watch<>(
                subject,
                () -> {
                    try (QueryContext context = new QueryContext(Tenants.DEFAULT, config.query(), pace.patience())) {
                        return question.apply(context);
                    }
                },
                pace,
                on);
    }

    private View newView(Optional<String> tenant, ExecutorService on) {
        Watch.Pace counting = new Watch.Pace(
                FIGURE_PATIENCE,
                took -> Collections.max(List.of(
                        config.gateway().statusCache(),
                        Collections.min(List.of(took.multipliedBy(COUNTING_REST), LONGEST_REST)))));
        return new View(
                watch("Trino", context -> figures.quarantine(tenant, context), pace(FIGURE_PATIENCE), on),
                watch("Trino", context -> figures.cardinality(tenant, context), counting, on));
    }

    @Override
    public Status status(Optional<String> tenant, Duration wait) {
        long deadline = System.nanoTime() + wait.toNanos();
        Stream.concat(Stream.<Watch<?>>of(lag, lake, trino), job.stream())
                .forEach(watch -> watch.refresh(Optional.empty()));
        lake.await(deadline);
        trino.await(deadline);
        Watch<List<Status.Quarantined>> quarantine = viewOf(tenant).quarantine();
        refresh(quarantine, LakeTable.QUARANTINE.tableName());
        refresh(maintenance, RunsTable.NAME);
        Reading<Status.Maintenance> runs = await(maintenance, deadline);
        Reading<List<Status.Quarantined>> held = await(quarantine, deadline);
        Reading<Status.Lag> behind = lag.await(deadline);
        Optional<Reading<Status.Job>> running = job.map(watch -> watch.await(deadline));
        return new Status(
                Instant.now(),
                behind,
                lake.known(),
                trino.known(),
                running,
                held,
                runs,
                tailFault.get(),
                config.job().checkpointInterval(),
                runs.current().flatMap(this::nextDue));
    }

    /** Runs that were missed before this gateway started do not count, as when all of Tarn was off. */
    private Optional<Instant> nextDue(Status.Maintenance runs) {
        return config.maintenance()
                .schedule()
                .nextAfter(runs.lastRun().filter(started::isBefore).orElse(started));
    }

    @Override
    public Reading<Cardinality> cardinality(Optional<String> tenant, Duration wait) {
        long deadline = System.nanoTime() + wait.toNanos();

        Watch<Cardinality> cardinality = viewOf(tenant).cardinality();
        refresh(cardinality, LakeTable.SERIES.tableName());
        return await(cardinality, deadline);
    }

    private View viewOf(Optional<String> tenant) {
        return tenant.map(tenants::get).orElse(everyone);
    }

    /** The day is part of the version, since the statements look back from today. */
    private void refresh(Watch<?> figure, String table) {
        if (obstacle().isEmpty()) {
            figure.refresh(lake.known().value().stream()
                    .flatMap(found -> found.tables().stream())
                    .filter(found -> found.name().equals(table))
                    .map(found -> Map.entry(found.snapshotId(), LocalDate.now(ZoneOffset.UTC)))
                    .findFirst());
        }
    }

    private <T> Reading<T> await(Watch<T> figure, long deadline) {
        return obstacle().map(figure.known()::failed).orElseGet(() -> figure.await(deadline));
    }

    /** Why no figure is asked for. */
    private Optional<String> obstacle() {
        return Stream.<Reading<?>>of(lake.known(), trino.known())
                .filter(reading -> reading.current().isEmpty())
                .map(reading -> reading.fault().orElse("the tables have not answered yet"))
                .findFirst();
    }

    @Override
    public void close() {
        threads.shutdownNow();
        tenantThreads.shutdownNow();
        inventory.close();
    }
}
