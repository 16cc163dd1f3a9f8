package io.tarn.system;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarn.gateway.eval.MemoryStorage;
import io.tarn.gateway.eval.Points;
import io.tarn.gateway.eval.QueryContext;
import io.tarn.gateway.eval.QueryException;
import io.tarn.gateway.eval.Workload;
import io.tarn.gateway.syntax.QueryTimes;
import io.tarn.wire.Batch;
import io.tarn.wire.Sample;
import io.tarn.wire.Series;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;

/** Sends a workload both to Tarn and to the evaluator's memory, and holds the answers of the two equal. */
final class Differential {
    static final long SEED = Long.getLong("differential.seed", 1);
    static final int QUERIES = Integer.getInteger("differential.queries", 14);

    private final MemoryStorage memory = new MemoryStorage();
    private final Workload workload;
    private final List<Series> series;
    private final Tenant tenant;
    private long sequence;
    private final AtomicInteger points = new AtomicInteger();

    Differential(Tenant tenant, Workload workload) {
        this.tenant = tenant;
        this.workload = workload;
        this.series = workload.series();
    }

    void send(Predicate<Sample> part) throws Exception {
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

    /** Runs each query from every source, and returns the plans of the first. */
    String compare(Tenant reader, int queries, String... sources) throws Exception {
        List<Callable<String>> comparisons = new ArrayList<>();
        for (int i = 0; i < queries; i++) {
            String query = workload.query();
            QueryTimes times = workload.times();
            comparisons.add(() -> compare(reader, query, times, sources));
        }
        return String.join("\n", sideBySide(comparisons));
    }

    /** One query at a time would leave Trino idle between its steps. */
    static <T> List<T> sideBySide(List<Callable<T>> tasks) throws Exception {
        ExecutorService threads = Executors.newFixedThreadPool(3);
        try {
            List<T> results = new ArrayList<>();
            for (Future<T> result : threads.invokeAll(tasks)) {
                results.add(result.get());
            }
            return results;
        } finally {
            threads.shutdownNow();
        }
    }

    String compare(Tenant reader, String query, QueryTimes times, String... sources) throws Exception {
        Optional<Map<String, Double>> expected = evaluate(query, times);
        List<Map<String, Double>> answers = new ArrayList<>();
        for (String source : sources) {
            Answer answer = reader.query(query, times, "source", source);
            String description = "seed " + SEED + ", " + query + ", " + times + ", " + source;
            assertThat(answer.status())
                    .as("%s: %s", description, answer.body())
                    .isEqualTo(expected.isPresent() ? 200 : 422);
            if (expected.isPresent()) {
                assertThat(answer.warnings()).as(description).isEmpty();
                answers.add(answer.points());
                Points.assertSame(answers.get(answers.size() - 1), expected.get(), description);
                Points.assertSame(answers.get(0), answers.get(answers.size() - 1), description);
                points.addAndGet(expected.get().size());
            }
        }
        return reader.plan(query, times, "source", sources[0]);
    }

    void assertComparedMuch() {
        assertThat(points).hasValueGreaterThan(100 * QUERIES);
        System.out.println("Compared " + points + " points with seed " + SEED);
    }

    /** Empty where the query fails, as when two series collide. */
    private synchronized Optional<Map<String, Double>> evaluate(String query, QueryTimes times) {
        try (QueryContext context = new QueryContext(tenant.name(), MemoryStorage.SETTINGS, Duration.ofMinutes(1))) {
            return Optional.of(Points.of(memory.evaluate(query, times, context), times));
        } catch (QueryException e) {
            return Optional.empty();
        }
    }
}
