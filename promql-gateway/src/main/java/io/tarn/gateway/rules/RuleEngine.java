package io.tarn.gateway.rules;

import static java.util.Objects.requireNonNull;

import io.tarn.config.ConfigException;
import io.tarn.config.QuerySettings;
import io.tarn.config.RuleSettings;
import io.tarn.config.TarnConfig;
import io.tarn.gateway.eval.DaemonThreads;
import io.tarn.gateway.eval.QueryContext;
import io.tarn.gateway.rules.files.RuleFiles;
import io.tarn.gateway.rules.files.RuleQuery;
import io.tarn.gateway.rules.files.RuleWatch;
import io.tarn.gateway.rules.notify.Notifier;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps the groups of the rule files running, and follows changes to the files. */
public final class RuleEngine implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(RuleEngine.class);
    private static final Duration POLL = Duration.ofSeconds(2);

    private final RuleSettings settings;
    private final QuerySettings limits;
    private final Notifier notifier;
    private final Map<String, TenantRules> tenants = new TreeMap<>();
    private final Map<TenantRules.Loaded, GroupRunner> runners = new ConcurrentHashMap<>();
    private final GroupRunner.Counts counts = new GroupRunner.Counts(new LongAdder(), new LongAdder(), new LongAdder());
    private final Map<String, RuleWatch> watches = new TreeMap<>();
    private final ScheduledThreadPoolExecutor evaluators;

    /** A slow Trino then holds up no rule that the tail can answer. */
    private final ScheduledThreadPoolExecutor sqlEvaluators;

    /** A thread each to load, to retire and to resend. */
    private final ScheduledThreadPoolExecutor chores = pool(3);

    /** Throws {@link ConfigException} if a file is wrong. Nothing runs until it is started. */
    public RuleEngine(TarnConfig config, RuleStore store) {
        settings = config.rules();
        limits = config.query();
        notifier = new Notifier(settings);
        evaluators = pool(settings.maxConcurrent());
        sqlEvaluators = pool(settings.maxConcurrent());
        settings.files().forEach((name, patterns) -> {
            TenantRules tenant = new TenantRules(name, store, settings, notifier);
            tenants.put(name, tenant);
            watches.put(name, new RuleWatch(patterns, config, tenant::load));
        });
    }

    /** Throws what the constructor would. */
    public static void check(TarnConfig config) {
        config.rules().files().values().forEach(patterns -> RuleFiles.read(patterns)
                .parse(config));
        new Notifier(config.rules()).close();
    }

    private static ScheduledThreadPoolExecutor pool(int size) {
        ScheduledThreadPoolExecutor pool = new ScheduledThreadPoolExecutor(size, new DaemonThreads("rules"));
        pool.setRemoveOnCancelPolicy(true);
        pool.setExecuteExistingDelayedTasksAfterShutdownPolicy(false);
        return pool;
    }

    /** Returns at once. The rules begin when the store is first ready, since they could only fail and slow it before. */
    public void start(BooleanSupplier isReady) {
        if (!tenants.isEmpty()) {
            chores.execute(() -> {
                while (!chores.isShutdown() && !isReady.getAsBoolean()) {
                    LockSupport.parkNanos(POLL.toNanos() / 2);
                }
                if (!chores.isShutdown()) {
                    begin();
                }
            });
        }
    }

    private void begin() {
        notifier.start();
        runLoaded();
        forEachTenant(POLL, tenant -> {
            if (requireNonNull(watches.get(tenant.name())).poll()) {
                runLoaded();
            }
        });
        forEachTenant(
                POLL,
                tenant -> tenant.retireRemoved(
                        System.currentTimeMillis(), () -> new QueryContext(tenant.name(), limits, limits.timeout())));
        forEachTenant(settings.resendDelay(), TenantRules::repeatNotices);
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The task lets no exception out.
    private void forEachTenant(Duration interval, Consumer<TenantRules> chore) {
        chores.scheduleWithFixedDelay(
                () -> tenants.values().forEach(tenant -> {
                    try {
                        chore.accept(tenant);
                    } catch (RuntimeException e) {
                        LOG.debug("A chore for the rules of {} is tried again later", tenant.name(), e);
                    }
                }),
                interval.toMillis(),
                interval.toMillis(),
                TimeUnit.MILLISECONDS);
    }

    private void runLoaded() {
        Set<TenantRules.Loaded> wanted = tenants.values().stream()
                .flatMap(tenant -> tenant.groups().stream())
                .collect(Collectors.toSet());
        runners.forEach((group, runner) -> {
            if (!wanted.remove(group)) {
                runner.stop();
                runners.remove(group);
            }
        });
        for (TenantRules.Loaded group : wanted) {
            boolean isSql = group.group().rules().stream().anyMatch(rule -> rule.query() instanceof RuleQuery.Sql);
            GroupRunner runner = new GroupRunner(group, limits, isSql ? sqlEvaluators : evaluators, counts);
            runners.put(group, runner);
            runner.start();
        }
    }

    public List<RuleStatus.Group> groups(String tenant) {
        return Optional.ofNullable(tenants.get(tenant)).stream()
                .flatMap(rules -> rules.groups().stream())
                .map(TenantRules.Loaded::status)
                .toList();
    }

    public Set<String> tenants() {
        return tenants.keySet();
    }

    /** Why a tenant's files as they are now are not in force. */
    public Optional<String> loadError(String tenant) {
        return Optional.ofNullable(watches.get(tenant)).flatMap(RuleWatch::error);
    }

    /** By outcome: succeeded, failed, or, counting whole groups, missed. */
    public Map<String, Long> evaluations() {
        return Map.of(
                "succeeded",
                counts.succeeded().sum(),
                "failed",
                counts.failed().sum(),
                "missed",
                counts.missed().sum());
    }

    public Map<String, Long> notifications() {
        return notifier.counts();
    }

    @Override
    public void close() {
        chores.shutdownNow();
        evaluators.shutdown();
        sqlEvaluators.shutdown();
        runners.values().forEach(GroupRunner::stop);
        notifier.close();
    }
}
