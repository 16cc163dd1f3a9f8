package io.tarn.system;

import static io.tarn.system.Differential.QUERIES;
import static io.tarn.system.Differential.SEED;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.tarn.config.Tier;
import io.tarn.gateway.Gateway;
import io.tarn.gateway.eval.Points;
import io.tarn.gateway.eval.Workload;
import io.tarn.gateway.syntax.QueryTimes;
import io.tarn.wire.Labels;
import io.tarn.wire.MetricKind;
import io.tarn.wire.Sample;
import io.tarn.wire.Series;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/**
 * Holds the reader, SQL, the rollups, the tail and each way of merging them equal to the evaluator over the same data in memory. For
 * a longer run: {@code -Ddifferential.seed=N -Ddifferential.queries=N -Ddifferential.kills=7}.
 */
class DifferentialIT {
    private static final long HOUR = Tier.HOUR.millis();
    private static final long DAY = Tier.DAY.millis();
    /** {@link MaintenanceIT} kills during compaction too. */
    private static final List<String> KILLED_TASKS = List.of(
                    "roll_up",
                    "apply_retention",
                    "compact",
                    "merge",
                    "rewrite_manifests",
                    "expire_snapshots",
                    "remove_orphans")
            .subList(0, Integer.getInteger("differential.kills", 2));

    private final long middle = (System.currentTimeMillis() / Workload.SCRAPE + 4) * Workload.SCRAPE;
    private final long yesterday = Tier.DAY.floor(middle) - DAY;
    private Stack stack;

    @BeforeEach
    void start() throws Exception {
        stack = Stack.shared();
    }

    @Test
    void everyPathGivesTheEvaluatorsAnswer() throws Exception {
        long now = (System.currentTimeMillis() / Workload.SCRAPE + 4) * Workload.SCRAPE;
        Tenant tenant = stack.tenant("differential");
        Differential test = new Differential(tenant, new Workload(SEED, now));
        Predicate<Sample> isLate = sample -> sample.timeMillis() < now - 300_000
                && sample.timeMillis() > now - 600_000
                && sample.timeMillis() / Workload.SCRAPE % 3 == now / Workload.SCRAPE % 3;
        test.send(sample -> sample.timeMillis() <= now && !isLate.test(sample));
        stack.flush();
        String plans;
        // Its tail begins where the tables end.
        try (Gateway second = stack.gateway("tail.window = '0s'");
                Gateway sqlOnly = stack.gateway("tail.window = '0s'\nreader.enabled = false")) {
            test.send(sample -> sample.timeMillis() > now);
            plans = test.compare(tenant.via(sqlOnly), QUERIES, "auto");
            plans += test.compare(tenant.via(second), 3 * QUERIES, "auto");
            test.send(isLate);
            plans += test.compare(tenant.via(sqlOnly), QUERIES / 2, "auto");
            plans += test.compare(tenant.via(second), 2 * QUERIES, "auto");
            for (String function : List.of("avg_over_time", "stddev_over_time")) {
                for (Gateway gateway : List.of(second, sqlOnly)) {
                    plans += test.compare(
                            tenant.via(gateway), function + "(gauge[20m])", QueryTimes.instant(now + 60_000), "auto");
                }
            }
            plans += test.compare(tenant, QUERIES, "auto");
        }
        stack.flush();
        test.compare(tenant, QUERIES, "lake", "files");
        assertThat(stack.tarn("maintain").text()).containsPattern("samples +compact");
        test.compare(tenant, QUERIES / 2, "lake", "raw", "files", "auto");
        assertThat(plans)
                .contains(
                        ": computed in Trino",
                        "summaries computed in Trino, merged",
                        "samples read through Trino, merged",
                        " series read through Trino, merged",
                        ": computed from the files",
                        "summaries computed from the files, merged",
                        "samples read from the files, merged",
                        " series read from the files, merged",
                        "from the live tail");
        test.assertComparedMuch();
    }

    /** Some of the samples of the hour that ends so many hours into yesterday, midnight included. */
    private Predicate<Sample> lateIn(int hour) {
        return sample -> Tier.HOUR.ceiling(sample.timeMillis()) == yesterday + hour * HOUR
                && sample.timeMillis() / Workload.SCRAPE % 3 == 0;
    }

    private String hourlyRate(Differential test, Tenant tenant, String... sources) throws Exception {
        return test.compare(
                tenant, "rate(counter_total[1h])", new QueryTimes(yesterday - DAY, yesterday + DAY, HOUR), sources);
    }

    @Test
    void rollupsGiveTheRawAnswer() throws Exception {
        Tenant tenant = stack.tenant("rolled");
        Differential test = new Differential(tenant, new Workload(SEED, middle, middle - yesterday + 26 * HOUR));
        Predicate<Sample> isLate = IntStream.range(0, 10)
                .mapToObj(this::lateIn)
                .reduce(Predicate::or)
                .orElseThrow();
        test.send(isLate.negate());
        stack.flush();
        assertThat(stack.tarn("maintain").text()).containsPattern("rollup_1d +roll_up");
        test.compare(tenant, QUERIES, "lake", "raw", "files", "auto");
        // Which queries are drawn depends on the time of day, so these see to each kind of plan.
        assertThat(test.compare(
                        tenant,
                        "avg_over_time(gauge[3m])",
                        new QueryTimes(yesterday, middle, 180_000),
                        "lake",
                        "files"))
                .contains("rollup_1m for");
        assertThat(test.compare(
                        tenant,
                        "avg_over_time(gauge[1h])",
                        new QueryTimes(yesterday + 7321, middle, HOUR),
                        "lake",
                        "files"))
                .contains("rollup_5m for", "samples for", "where an edge cuts");
        for (String function : List.of("increase", "resets", "avg_over_time", "last_over_time")) {
            assertThat(test.compare(
                            tenant,
                            function + "({id='0', __name__='counter_total'}[1d])",
                            new QueryTimes(yesterday - DAY, yesterday + 2 * DAY, DAY),
                            "lake",
                            "raw",
                            "files"))
                    .contains("rollup_1d for");
        }
        assertThat(hourlyRate(test, tenant, "lake")).contains("rollup_1h").doesNotContain("samples for");
        for (String width : List.of("1h", "1h9s", "2h")) {
            test.compare(
                    tenant,
                    "increase(cancelling[" + width + "])",
                    new QueryTimes(yesterday - DAY, yesterday + DAY, HOUR),
                    "lake",
                    "raw",
                    "files");
        }
        compareRateIntervals(test, tenant);

        // A sender with a wrong clock makes the file's bounds span everything, and no bucket of this tenant dirty.
        stack.tenant("wrong-clock")
                .store(Tenant.batch(
                        0,
                        Series.of(
                                "counter_total",
                                Labels.EMPTY,
                                MetricKind.COUNTER,
                                List.of(Sample.of(1, 1), Sample.of(middle, 1)))));
        stack.flush();
        assertThat(hourlyRate(test, tenant, "lake")).doesNotContain("samples for");
        assertThat(hourlyRate(test, tenant, "files")).contains("rollup_1h").doesNotContain("samples for");

        try (Gateway second = stack.gateway("tail.window = '0s'")) {
            test.send(lateIn(0).or(lateIn(2)));
            test.compare(tenant.via(second), QUERIES / 4, "auto");
            assertThat(hourlyRate(test, tenant.via(second), "auto")).contains("rollup_", "merged with the live tail");
        }
        stack.flush();
        for (String source : List.of("lake", "files")) {
            assertThat(hourlyRate(test, tenant, source))
                    .containsPattern("rollup_1h for .*\\s+samples for .*\\s+rollup_1h for ");
        }
        test.compare(tenant, QUERIES / 2, "lake", "raw", "files", "auto");
        compareRateIntervals(test, tenant);

        assertThat(stack.tarn("maintain").text()).containsPattern("rollup_1d +roll_up +\\d+ buckets written, [1-9]");
        assertThat(hourlyRate(test, tenant, "lake")).doesNotContain("samples for");
        test.compare(tenant, QUERIES / 2, "lake", "raw", "files", "auto");

        killDuringEachTask(test, tenant);
        assertThat(hourlyRate(test, tenant, "lake")).doesNotContain("samples for");
        test.compare(tenant, QUERIES / 4, "lake", "raw", "files", "auto");
        test.assertComparedMuch();
    }

    /** Beyond the step there is at most one sample, then two in the series that jitter, then several in all. */
    private void compareRateIntervals(Differential test, Tenant tenant) throws Exception {
        List<Callable<String>> comparisons = new ArrayList<>();
        for (long minutes : List.of(3L, 5L, 60L)) {
            long step = minutes * Tier.MINUTE.millis();
            for (String query : List.of(
                    "rate(counter_total[%dm9s])",
                    "increase(counter_total[%dm15s])",
                    "sum by (zone) (rate({__name__=~'.*_total'}[%dm15s]))",
                    "max(increase(counter_total[%dm60s]))")) {
                comparisons.add(() -> test.compare(
                        tenant,
                        query.formatted(minutes),
                        new QueryTimes(yesterday - HOUR, middle + step, step),
                        "lake",
                        "files"));
            }
        }
        assertThat(Differential.sideBySide(comparisons))
                .allSatisfy(plan -> assertThat(plan).contains("the last sample before it", "rollup_"));
    }

    /** The job takes its requests up again after each kill, and finds more late samples. */
    private void killDuringEachTask(Differential test, Tenant tenant) throws Exception {
        stack.resetSettings("retention.enabled = true\n"
                + Stream.of("samples", "rollup_1m", "rollup_5m", "exemplars", "logs")
                        .map(table -> "retention." + table + " = 'forever'\n")
                        .collect(joining())
                + "[[retention.override]]\ntenant = 'wrong-clock'\nsamples = '1d'\n");
        try {
            List<FutureTask<Command>> runs = new ArrayList<>();
            Random random = new Random(SEED);
            for (String task : KILLED_TASKS) {
                int before = timesBegun(task);
                test.send(lateIn(3 + runs.size()));
                FutureTask<Command> run = new FutureTask<>(() -> {
                    stack.flush();
                    return stack.tarn("maintain");
                });
                runs.add(run);
                new Thread(run).start();
                await().atMost(Duration.ofMinutes(4))
                        .pollInterval(Duration.ofMillis(10))
                        .until(() -> timesBegun(task) > before);
                Thread.sleep(random.nextInt(task.equals("roll_up") ? 1500 : 100));
                stack.kill("flink");
                stack.whilePaused("flink", () -> {
                    hourlyRate(test, tenant, "auto");
                    QueryTimes hours = new QueryTimes(yesterday - DAY, yesterday + DAY, HOUR);
                    for (String query : List.of(
                            "rate(counter_total[1h])", "avg_over_time(gauge[5m])", "count_over_time(gauge[1d])")) {
                        Map<String, Double> raw =
                                tenant.query(query, hours, "source", "raw").points();
                        for (String source : List.of("lake", "files")) {
                            Points.assertSame(
                                    tenant.query(query, hours, "source", source).points(),
                                    raw,
                                    task + ", " + source + ": " + query);
                        }
                    }
                });
            }
            for (FutureTask<Command> run : runs) {
                run.get().text();
            }
            test.send(lateIn(1));
            stack.flush();
            stack.tarn("maintain").text();
            assertThat(stack.sql("SELECT count(*) FROM samples WHERE tenant = 'wrong-clock'"))
                    .containsExactly("1");
        } finally {
            stack.resetSettings("");
        }
    }

    private int timesBegun(String task) throws IOException {
        return Files.readString(stack.data.resolve("logs/flink.log"), StandardCharsets.ISO_8859_1)
                        .split("Running " + task, -1)
                        .length
                - 1;
    }
}
