package io.tarn.gateway.eval;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tarn.config.QuerySettings;
import io.tarn.config.TarnConfig;
import io.tarn.gateway.plan.Scan;
import io.tarn.gateway.plan.Selection;
import io.tarn.gateway.syntax.QueryTimes;
import io.tarn.iceberg.rows.Flattener;
import io.tarn.wire.Labels;
import io.tarn.wire.MetricKind;
import io.tarn.wire.Sample;
import io.tarn.wire.Series;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Phaser;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Equal subexpressions once, operands side by side, and aggregation as series stream by. */
class SharedWorkTest {
    private static final int SERIES = 50;
    private static final QueryTimes TIMES = new QueryTimes(1000, 100_000, 1000);

    private final MemoryStorage memory = new MemoryStorage();
    private final AtomicInteger reads = new AtomicInteger();

    @TempDir
    private Path folder;

    SharedWorkTest() {
        for (String name : List.of("a", "b")) {
            for (int i = 0; i < SERIES; i++) {
                List<Sample> samples = LongStream.rangeClosed(0, 100)
                        .mapToObj(second -> Sample.of(second * 1000, (double) second))
                        .toList();
                Flattener.flatten(Labels.EMPTY, Series.of(name, Labels.of("id", "" + i), MetricKind.GAUGE, samples))
                        .forEach(memory::add);
            }
        }
    }

    private Map<String, Double> evaluate(String query, long maxSamples, Runnable beforeRead) throws IOException {
        QuerySettings settings = TarnConfig.load(
                        List.of(Files.writeString(folder.resolve("t.toml"), "query.max_samples = " + maxSamples)))
                .query();
        try (QueryContext context = new QueryContext("t", settings, Duration.ofMinutes(1))) {
            Storage plain = memory.storage(context);
            Storage counting = new Storage() {
                @Override
                public ScanResult scan(Scan scan) {
                    reads.incrementAndGet();
                    beforeRead.run();
                    return plain.scan(scan);
                }

                @Override
                public void select(Selection selection, Consumer<RawSeries> each) {
                    reads.incrementAndGet();
                    plain.select(selection, each);
                }

                @Override
                public boolean isConcurrent() {
                    return true;
                }
            };
            return Points.of(MemoryStorage.evaluate(query, TIMES, counting, context), TIMES);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            (a - b) / a                                          | 2 | 0
            sum(irate(a[5s])) / count(irate(a[5s]))              | 1 | 1
            sum(a + b) / sum(a + b) + sum(a + b) * 0             | 2 | 1
            sum(a offset 1s) - sum(a)                            | 2 | -50
            sum(a) - max_over_time(sum(a)[1s:1s])                | 1 | 0
            sum(a) - max_over_time(sum(a)[2s:1s])                | 2 | 0
            """)
    void whatAQueryHasTwiceIsReadOnce(String query, int expectedReads, double value) throws IOException {
        assertThat(evaluate(query, 1_000_000, () -> {}).values()).isNotEmpty().containsOnly(value);
        assertThat(reads).hasValue(expectedReads);
    }

    @Test
    void operandsAreReadAtTheSameTime() throws IOException {
        Phaser both = new Phaser(2);
        Runnable meet = () -> {
            try {
                both.awaitAdvanceInterruptibly(both.arrive(), 30, TimeUnit.SECONDS);
            } catch (InterruptedException | TimeoutException e) {
                throw new AssertionError(e);
            }
        };
        assertThat(evaluate("a / b", 1_000_000, meet).values())
                .hasSize(SERIES * 100)
                .containsOnly(1.0);
    }

    @Test
    void anAggregationHoldsItsGroupsAndNotItsInput() throws IOException {
        assertThat(evaluate("sum(irate(a[5s]))", 200, () -> {}).values())
                .hasSize(100)
                .containsOnly((double) SERIES);
        assertThatThrownBy(() -> evaluate("irate(a[5s])", 200, () -> {})).hasMessageContaining("query.max_samples");
    }

    @Test
    void aQueryThatFitsOnlyWithoutKeptResultsIsAnswered() throws IOException {
        String query = "count(abs(a)) + count(abs(b)) + count(ceil(a)) + count(ceil(b))";
        assertThat(evaluate(query, SERIES * 100 + 1000, () -> {}).values())
                .hasSize(100)
                .containsOnly(4.0 * SERIES);
    }
}
