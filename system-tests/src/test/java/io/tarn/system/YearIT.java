package io.tarn.system;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarn.config.Tier;
import io.tarn.gateway.Gateway;
import io.tarn.gateway.eval.Points;
import io.tarn.gateway.syntax.QueryTimes;
import io.tarn.wire.Labels;
import io.tarn.wire.MetricKind;
import io.tarn.wire.Sample;
import io.tarn.wire.Series;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** A year of history under the default retention. It runs last, because it expires the other tests' old data too. */
class YearIT {
    private static final long MINUTE = Tier.MINUTE.millis();
    private static final long HOUR = Tier.HOUR.millis();
    private static final long DAY = Tier.DAY.millis();
    private static final long SCRAPE = 2 * MINUTE;

    private final long today = Tier.DAY.floor(System.currentTimeMillis());
    private final long start = today - 364 * DAY;
    private final QueryTimes daily = new QueryTimes(start + DAY, today, DAY);
    private Stack stack;
    private Tenant tenant;
    private long sequence;

    /** A counter that grows by one a second, on five days of each fifty and on the last forty. */
    private void sendHistory() throws Exception {
        List<Sample> samples = LongStream.iterate(start + 7000, time -> time < today, time -> time + SCRAPE)
                .filter(time -> (time - start) / DAY % 50 < 5 || time > today - 40 * DAY)
                .mapToObj(time -> Sample.of(time, (time - start) / 1000.0))
                .toList();
        send("ticks_total", samples);
        tenant.push(Map.of("job", "requests"), List.of(List.of((start + HOUR) + "000000", "an old request")));
        stack.flush();
    }

    private void send(String metric, List<Sample> samples) throws Exception {
        tenant.store(Tenant.batch(sequence++, Series.of(metric, Labels.EMPTY, MetricKind.COUNTER, samples)));
    }

    @Test
    void aYearIsAnsweredAfterItsSamplesHaveExpired() throws Exception {
        stack = Stack.shared();
        tenant = stack.tenant("year");
        sendHistory();
        Map<String, Map<String, Double>> exact = new HashMap<>();
        for (String query : List.of(
                "increase(ticks_total[1d])",
                "sum(avg_over_time(ticks_total[1h]))",
                "ticks_total",
                "count_over_time(ticks_total[1d])")) {
            exact.put(query, tenant.query(query, daily, "source", "raw").points());
        }
        stack.resetSettings("retention.enabled = true\n");
        try {
            assertThat(stack.tarn("maintain", "--dry-run").text())
                    .containsPattern("samples +apply_retention +\\d+ rows from before .* would be removed");
            assertThat(oldestDay("samples")).isEqualTo(364);
            stack.tarn("maintain").text();
            assertThat(List.of(
                            oldestDay("samples"),
                            oldestDay("rollup_1m"),
                            oldestDay("rollup_5m"),
                            oldestDay("rollup_1h")))
                    .containsExactly(30L, 64L, 164L, 364L);
            try (Gateway fresh = stack.gateway("tail.window = '0s'")) {
                Tenant reader = tenant.via(fresh);
                for (Map.Entry<String, Map<String, Double>> query : exact.entrySet()) {
                    Answer answer = reader.query(query.getKey(), daily);
                    assertThat(answer.warnings()).as(query.getKey()).isEmpty();
                    assertThat(query.getValue()).hasSizeGreaterThan(70);
                    Points.assertSame(answer.points(), query.getValue(), query.getKey());
                }
                assertThat(
                                stack.sql(
                                        "SELECT (SELECT count(*) FROM logs WHERE tenant = 'year'), sum(requests) FROM usage_by_month WHERE tenant = 'year'"))
                        .as("usage outlives the logs")
                        .containsExactly("0,1");
                assertThat(reader.query("increase(calls_total[1d])", QueryTimes.instant(start + DAY))
                                .value())
                        .isEqualTo(1);
                assertInexactAnswersWarn(reader);
                assertLateSamplesOnlyAdd(reader);
            }
        } finally {
            stack.resetSettings("");
        }
    }

    private long oldestDay(String table) throws SQLException {
        return (today
                        - Tier.DAY.floor(
                                Long.parseLong(stack.sql("SELECT CAST(to_unixtime(min(time)) * 1000 AS bigint) FROM "
                                                + table + " WHERE tenant = 'year'")
                                        .get(0))))
                / DAY;
    }

    private void assertInexactAnswersWarn(Tenant reader) throws Exception {
        for (QueryTimes times : List.of(
                new QueryTimes(start + 12 * HOUR, today, DAY),
                new QueryTimes(start + 12 * HOUR + 1234, today, DAY + 1000))) {
            for (String query : List.of(
                    "rate(ticks_total[1d15s] offset -12h)", "rate(ticks_total[5m15s])", "irate(ticks_total[5m])")) {
                Answer answer = reader.query(query, times);
                assertSameThroughTrino(answer, reader.query(query, times, "source", "lake"), query);
                assertThat(answer.warnings())
                        .as(query)
                        .isNotEmpty()
                        .allMatch(warning -> warning.startsWith("not exact: raw samples from before"));
                assertThat(answer.points().values().stream().filter(rate -> Math.abs(rate - 1) < 0.01))
                        .as(query)
                        .hasSizeGreaterThan(70);
            }
        }
        Answer year = reader.query("increase(ticks_total[363d])", QueryTimes.instant(today - 1234));
        assertThat(year.value()).isCloseTo(363 * 86_400, org.assertj.core.data.Percentage.withPercentage(0.1));
        assertThat(year.warnings()).singleElement().asString().contains("snapped to 1h buckets");
        assertThat(reader.query("ticks_total", daily, "source", "raw").warnings())
                .singleElement()
                .asString()
                .contains("is missing");
        assertThat(reader.get(
                                "/api/v1/series",
                                "match[]",
                                "ticks_total",
                                "start",
                                (start + HOUR) / 1000,
                                "end",
                                (start + 2 * HOUR) / 1000)
                        .data())
                .hasSize(1);

        QueryTimes recent = new QueryTimes(today - 2 * DAY, today, HOUR);
        Answer snapped = reader.query("rate(ticks_total[1h15s])", recent, "snap", "true");
        assertThat(snapped.json().path("infos").toString()).contains("[1h15s] is read as [1h]");
        assertThat(snapped.warnings()).isEmpty();
        Points.assertSame(
                snapped.points(),
                reader.query("rate(ticks_total[1h])", recent, "source", "raw").points(),
                "snapped");
        assertThat(reader.plan("rate(ticks_total[1h15s])", recent, "snap", "true"))
                .contains("rollup_1h")
                .doesNotContain("samples for");
    }

    private static void assertSameThroughTrino(Answer fromFiles, Answer throughTrino, String what) {
        Points.assertSame(fromFiles.points(), throughTrino.points(), what);
        assertThat(fromFiles.warnings()).as(what).containsExactlyInAnyOrderElementsOf(throughTrino.warnings());
    }

    private void assertLateSamplesOnlyAdd(Tenant reader) throws Exception {
        QueryTimes firstDay = QueryTimes.instant(start + DAY);
        double perDay = (double) DAY / SCRAPE;
        send("ticks_total", List.of(Sample.of(start + 7000, 7), Sample.of(start + HOUR - 1000, 3599)));
        send("imported_total", List.of(Sample.of(start + 1, 1)));
        stack.flush();
        for (boolean repaired : List.of(false, true)) {
            if (repaired) {
                stack.tarn("maintain").text();
            }
            Answer answer = reader.query("count_over_time(ticks_total[1d])", firstDay, "source", "lake");
            assertThat(answer.value()).isEqualTo(perDay + 1);
            assertThat(answer.warnings()).hasSize(repaired ? 0 : 1);
            assertSameThroughTrino(
                    reader.query("count_over_time(ticks_total[1d])", firstDay, "source", "files"), answer, "late");
            assertThat(reader.query("count_over_time(imported_total[1d])", firstDay, "source", "lake")
                            .value())
                    .isEqualTo(1);
        }
    }
}
