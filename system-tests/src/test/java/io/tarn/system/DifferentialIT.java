package io.tarn.system;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarn.gateway.Gateway;
import io.tarn.gateway.eval.MemoryStorage;
import io.tarn.gateway.eval.QueryContext;
import io.tarn.gateway.eval.QueryException;
import io.tarn.gateway.eval.QueryResult;
import io.tarn.gateway.eval.StepSeries;
import io.tarn.gateway.syntax.QueryTimes;
import io.tarn.wire.Batch;
import io.tarn.wire.Sample;
import io.tarn.wire.Series;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/**
 * Holds SQL, the tail and each way of merging the two equal to the evaluator over the same data in memory. For a longer
 * run: {@code -Ddifferential.seed=N -Ddifferential.queries=N}.
 */
class DifferentialIT {
    private static final long SEED = Long.getLong("differential.seed", 1);
    private static final int QUERIES = Integer.getInteger("differential.queries", 40);

    private final MemoryStorage memory = new MemoryStorage();
    private final Set<String> plans = new HashSet<>();
    private Workload workload;
    private Tenant tenant;
    private long sequence;
    private int points;

    @Test
    void everyPathGivesTheEvaluatorsAnswer() throws Exception {
        Stack stack = Stack.shared();
        tenant = stack.tenant("differential");
        long middle = (System.currentTimeMillis() / Workload.SCRAPE + 4) * Workload.SCRAPE;
        workload = new Workload(SEED, middle);
        List<Series> series = workload.series();
        Predicate<Sample> isLate = sample -> sample.timeMillis() < middle - 300_000
                && sample.timeMillis() > middle - 600_000
                && sample.timeMillis() / Workload.SCRAPE % 3 == middle / Workload.SCRAPE % 3;

        send(series, sample -> sample.timeMillis() <= middle && !isLate.test(sample));
        stack.flush();
        // Its tail begins where the tables end.
        try (Gateway second = stack.gateway("tail.window = '0s'")) {
            send(series, sample -> sample.timeMillis() > middle);
            compare(tenant.via(second), "auto", QUERIES);
            send(series, isLate);
            compare(tenant.via(second), "auto", QUERIES / 2);
            compare(tenant, "auto", QUERIES);
        }
        stack.flush();
        compare(tenant, "lake", QUERIES * 2);
        assertThat(stack.tarn("maintain").text()).containsPattern("samples +compact");
        compare(tenant, "raw", QUERIES);

        assertThat(String.join("\n", plans))
                .contains(
                        ": computed in Trino",
                        "summaries computed in Trino, merged",
                        "samples read through Trino, merged",
                        " series read through Trino, merged",
                        "from the live tail");
        assertThat(points).isGreaterThan(100 * QUERIES);
        System.out.println("Compared " + points + " points with seed " + SEED);
    }

    private void send(List<Series> series, Predicate<Sample> part) throws Exception {
        Batch batch = Tenant.batch(
                sequence++,
                series.stream()
                        .map(whole -> new Series(
                                whole.name(),
                                whole.labels(),
                                whole.kind(),
                                "",
                                "",
                                whole.temporality(),
                                whole.startTimeMillis(),
                                whole.samples().stream().filter(part).toList(),
                                List.of(),
                                List.of()))
                        .toArray(Series[]::new));
        tenant.store(batch);
        memory.add(batch);
    }

    private void compare(Tenant reader, String source, int queries) throws Exception {
        for (int i = 0; i < queries; i++) {
            String query = workload.query();
            QueryTimes times = workload.times();
            Object[] parameters = times.isRange()
                    ? new Object[] {
                        "query",
                        query,
                        "source",
                        source,
                        "start",
                        Instant.ofEpochMilli(times.start()),
                        "end",
                        Instant.ofEpochMilli(times.end()),
                        "step",
                        times.step() + "ms"
                    }
                    : new Object[] {"query", query, "source", source, "time", Instant.ofEpochMilli(times.start())};
            Answer answer = reader.post(times.isRange() ? "/api/v1/query_range" : "/api/v1/query", parameters);
            String description = "seed " + SEED + ", " + Arrays.toString(parameters);
            Optional<Map<String, Double>> expected = evaluate(query, times);
            assertThat(answer.status())
                    .as("%s: %s", description, answer.body())
                    .isEqualTo(expected.isPresent() ? 200 : 422);
            if (expected.isPresent()) {
                Points.assertSame(answer.points(), expected.get(), description);
                points += expected.get().size();
            }
            if (source.equals("auto")) {
                plans.add(reader.post("/api/v1/explain", parameters)
                        .data()
                        .path("plan")
                        .asText());
            }
        }
    }

    /** Empty where the query fails, as when two series collide. */
    private Optional<Map<String, Double>> evaluate(String query, QueryTimes times) {
        try (QueryContext context = new QueryContext(tenant.name(), MemoryStorage.SETTINGS, Duration.ofMinutes(1))) {
            Map<String, Double> values = new TreeMap<>();
            for (StepSeries series : ((QueryResult.Steps) memory.evaluate(query, times, context)).series()) {
                IntStream.range(series.from(), series.to())
                        .filter(series::has)
                        .forEach(step -> values.put(
                                series.labels() + "@" + (times.start() + step * times.step()), series.value(step)));
            }
            return Optional.of(values);
        } catch (QueryException e) {
            return Optional.empty();
        }
    }
}
