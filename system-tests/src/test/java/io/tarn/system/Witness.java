package io.tarn.system;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarn.gateway.syntax.QueryTimes;
import java.io.IOException;
import java.time.Instant;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;

/** Asks about what was acknowledged. An answer must be exactly right, say that it may be short, or be a 503. */
final class Witness {
    enum Outcome {
        EXACT,
        WARNED,
        REFUSED
    }

    private static final String TIMEOUT = "30s";
    private static final int PAGE = 40;

    final Map<Outcome, Integer> outcomes = Collections.synchronizedMap(new EnumMap<>(Outcome.class));
    private final Tenant tenant;
    private final List<Callable<Outcome>> questions;

    Witness(Tenant tenant, Load load) {
        this.tenant = tenant;
        questions = List.of(
                () -> total("/api/v1/query", load.batches, load.batches.name),
                () -> steps(load.batches, 300_000),
                () -> total("/api/v1/query", load.writes, load.writes.name),
                () -> steps(load.writes, 1000),
                () -> total("/loki/api/v1/query", load.pushes, "{host=\"pushed\"}"),
                () -> newestLines(load.pushes),
                () -> newestLines(load.batches));
    }

    void askOne(Random random) throws Exception {
        ask(questions.get(random.nextInt(questions.size())));
    }

    /** For a stack that has no fault in hand. */
    void awaitExactAnswers() {
        questions.forEach(question -> Stack.eventually(() -> ask(question) == Outcome.EXACT));
    }

    private Outcome ask(Callable<Outcome> question) throws Exception {
        Outcome outcome;
        try {
            outcome = question.call();
        } catch (IOException e) {
            outcome = Outcome.REFUSED;
        }
        outcomes.merge(outcome, 1, Integer::sum);
        return outcome;
    }

    private Outcome total(String path, Feed feed, String selector) throws IOException, InterruptedException {
        long end = feed.timeAfter(feed.acknowledged.get());
        Answer answer = tenant.post(
                path,
                "query",
                "sum(count_over_time(" + selector + "[25d]))",
                "time",
                Instant.ofEpochMilli(end),
                "timeout",
                TIMEOUT);
        return judge(answer, feed, Map.of("{}@" + end, (double) feed.recordsBetween(0, end)));
    }

    /** As a dashboard refreshes, so the cache has a part in it. */
    private Outcome steps(Feed feed, long step) throws IOException, InterruptedException {
        long end = feed.timeAfter(feed.acknowledged.get()) / step * step;
        QueryTimes times = new QueryTimes(end - 100 * step, end, step);
        Map<String, Double> expected = new TreeMap<>();
        for (long time = times.start(); time <= end; time += step) {
            expected.put("{}@" + time, (double) feed.recordsBetween(time - step, time));
        }
        expected.values().removeIf(count -> count == 0);
        return judge(
                tenant.query("sum(count_over_time(" + feed.name + "[" + step + "ms]))", times, "timeout", TIMEOUT),
                feed,
                expected);
    }

    private static Outcome judge(Answer answer, Feed feed, Map<String, Double> expected) {
        if (answer.status() == 503) {
            return Outcome.REFUSED;
        }
        if (answer.warnings().isEmpty()) {
            assertThat(answer.points()).as(feed.name).isEqualTo(expected);
            return Outcome.EXACT;
        }
        answer.points().forEach((point, count) -> assertThat(count)
                .as("%s %s", feed.name, point)
                .isLessThanOrEqualTo(expected.getOrDefault(point, 0.0)));
        return Outcome.WARNED;
    }

    private Outcome newestLines(Feed feed) throws IOException, InterruptedException {
        int requests = feed.acknowledged.get();
        Answer answer = tenant.get(
                "/api/v1/logs",
                "host",
                feed.name,
                "to",
                feed.timeAfter(requests) + 1,
                "limit",
                PAGE,
                "timeout",
                TIMEOUT);
        if (answer.status() == 503) {
            return Outcome.REFUSED;
        }
        assertThat(answer.status()).as(answer.body()).isEqualTo(200);
        List<String> lines = Logs.messages(answer.json());
        if (answer.json().path("partial").asBoolean()) {
            assertThat(lines).doesNotHaveDuplicates();
            return Outcome.WARNED;
        }
        assertThat(lines)
                .as(feed.name)
                .isEqualTo(IntStream.rangeClosed(1, Math.min(PAGE, requests))
                        .mapToObj(back -> "" + (requests - back))
                        .toList());
        return Outcome.EXACT;
    }
}
