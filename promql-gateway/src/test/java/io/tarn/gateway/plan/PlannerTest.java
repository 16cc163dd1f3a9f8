package io.tarn.gateway.plan;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarn.gateway.syntax.Parser;
import io.tarn.gateway.syntax.QueryTimes;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PlannerTest {
    private static List<String> scans(Plan plan) {
        if (plan instanceof Plan.Read read) {
            return List.of(
                    read.scan().reduction().map(found -> found.operator() + " ").orElse("")
                            + read.scan().function());
        }
        List<Plan> inputs = plan instanceof Plan.Call call
                ? call.arguments()
                : plan instanceof Plan.Aggregate aggregate
                        ? aggregate.arguments()
                        : plan instanceof Plan.SubqueryRange subquery ? List.of(subquery.inner()) : List.of();
        return plan instanceof Plan.RawRange
                ? List.of("samples")
                : inputs.stream().flatMap(input -> scans(input).stream()).toList();
    }

    /** In the last three, a sum that differed in its last digit from one step to the next would look like a reset or a change. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            sum by (job) (rate(m[5m]))                | SUM RATE
            max(sum(m))                               | SUM INSTANT
            topk(3, max_over_time(m[5m]))             | MAX_OVER_TIME
            sum(irate(m[5m]))                         | samples
            max_over_time(sum(m)[1h:])                | SUM INSTANT
            increase(max(m)[1h:])                     | MAX INSTANT
            increase(sum(m)[1h:])                     | INSTANT
            resets(abs(avg(rate(m[5m])))[1h:])        | RATE
            changes(avg_over_time(m[5m])[1h:])        | samples
            """)
    void theStorageGetsTheWorkThatItDoesExactlyEnough(String query, String scan) {
        QueryTimes times = QueryTimes.instant(0);
        assertThat(scans(new Planner(times, Duration.ofMinutes(5), Duration.ofMinutes(1))
                        .plan(Parser.parse(query, times, 100))))
                .containsExactly(scan);
    }
}
