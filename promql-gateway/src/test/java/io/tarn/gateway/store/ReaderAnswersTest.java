package io.tarn.gateway.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tarn.config.Tier;
import io.tarn.gateway.eval.Directory;
import io.tarn.gateway.eval.MemoryStorage;
import io.tarn.gateway.eval.Points;
import io.tarn.gateway.eval.QueryContext;
import io.tarn.gateway.eval.QueryException;
import io.tarn.gateway.eval.Workload;
import io.tarn.gateway.plan.Grid;
import io.tarn.gateway.plan.Scan;
import io.tarn.gateway.plan.WindowFunction;
import io.tarn.gateway.syntax.LabelMatcher;
import io.tarn.gateway.syntax.Parser;
import io.tarn.gateway.syntax.QueryTimes;
import io.tarn.iceberg.rows.Family;
import io.tarn.iceberg.rows.FlatSeries;
import io.tarn.iceberg.rows.Flattener;
import io.tarn.iceberg.tables.LakeTable;
import io.tarn.iceberg.tables.TableDefinitions;
import io.tarn.wire.Labels;
import io.tarn.wire.MetricKind;
import io.tarn.wire.Sample;
import io.tarn.wire.Series;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Holds the reader equal to the evaluator over the same data in memory. {@code -Dtarn.seed=N} and {@code -Dreader.queries=N} vary it. */
class ReaderAnswersTest {
    private static final long SEED = Long.getLong("tarn.seed", 1);
    private static final int QUERIES = Integer.getInteger("reader.queries", 120);
    private static final long HOUR = Tier.HOUR.millis();
    private static final long DAY = Tier.DAY.millis();
    private static final long MIDDLE = 20_000 * DAY + 7 * HOUR;

    private final MemoryStorage memory = new MemoryStorage();

    @TempDir
    private Path folder;

    private List<FlatSeries> part(List<Series> all, Predicate<Sample> samples) {
        List<FlatSeries> flat = new ArrayList<>();
        for (Series whole : all) {
            flat.addAll(Flattener.flatten(
                    Labels.EMPTY,
                    new Series(
                            whole.name(),
                            whole.labels(),
                            whole.kind(),
                            "",
                            "",
                            whole.temporality(),
                            whole.startTimeMillis(),
                            whole.samples().stream().filter(samples).toList(),
                            List.of(),
                            List.of())));
        }
        flat.forEach(memory::add);
        return flat;
    }

    private int compare(ReaderRig reader, String query, QueryTimes times) {
        Map<String, Double> expected;
        try (QueryContext context = reader.context("t")) {
            expected = Points.of(memory.evaluate(query, times, context), times);
        } catch (QueryException e) {
            assertThatThrownBy(() -> reader.points("t", query, times)).isInstanceOf(QueryException.class);
            return 0;
        }
        Points.assertSame(reader.points("t", query, times), expected, "seed " + SEED + ", " + query + ", " + times);
        return expected.size();
    }

    /** With no memory for files, every unsorted row group is copied for one read alone. */
    @ParameterizedTest
    @CsvSource({"0, 20m, reader.memory_bytes = 0", "1, 20m, ''", "2, 36h, ''", "3, 36h, reader.memory_bytes = 300000"})
    void everyAnswerIsTheEvaluators(long variant, String history, String settings) throws IOException {
        boolean isLong = history.equals("36h");
        Workload workload =
                isLong ? new Workload(SEED + variant, MIDDLE, 36 * HOUR) : new Workload(SEED + variant, MIDDLE);
        List<Series> series = workload.series();
        Predicate<Sample> isLate =
                sample -> sample.timeMillis() / HOUR % 11 == 3 && sample.timeMillis() / Workload.SCRAPE % 3 == 0;
        try (FileLake lake = new FileLake(folder, SEED + variant);
                ReaderRig reader = new ReaderRig(lake.config(settings))) {
            for (int file = 0; file < 3; file++) {
                int share = file;
                lake.add(
                        "t",
                        part(series, isLate.negate().and(sample -> sample.timeMillis() / 600_000 % 3 == share)),
                        file > 0);
            }
            lake.rollUp("t", MIDDLE - 5 * Workload.SCRAPE);
            int points = 0;
            for (int i = 0; i < QUERIES; i++) {
                if (i == QUERIES / 2) {
                    lake.add("t", part(series, isLate), false);
                }
                points += compare(reader, workload.query(), workload.times());
            }
            for (String query : isLong
                    ? List.of(
                            "rate(counter_total[%dm9s])",
                            "sum(increase({__name__=~'.*_total'}[%dm15s]))",
                            "increase(cancelling[%dm])",
                            "sum(sum_over_time(wild[%d0m]))",
                            "sum(rate(gauge[%dm9s]))",
                            "last_over_time(gauge[%dm1s])",
                            "max_over_time(gauge[%d0m]) - quantile_over_time(0.5, gauge[1h])")
                    : List.<String>of()) {
                for (int minutes : List.of(3, 5, 60)) {
                    points += compare(
                            reader,
                            query.formatted(minutes),
                            new QueryTimes(MIDDLE - 36 * HOUR, MIDDLE, minutes * 60_000L));
                }
            }
            assertThat(points).isGreaterThan(20 * QUERIES);
            assertThat(reader.store.data().bytes())
                    .isLessThanOrEqualTo(reader.store.settings().memoryBytes());
        }
    }

    @Test
    void eachTierIsReadWhereItGivesTheRawAnswer() throws IOException {
        try (FileLake lake = new FileLake(folder, SEED);
                ReaderRig reader = new ReaderRig(lake.config(""));
                QueryContext context = reader.context("t")) {
            lake.add("t", part(new Workload(SEED, MIDDLE, 60 * HOUR).series(), sample -> true), true);
            lake.rollUp("t", MIDDLE);
            long midnight = Tier.DAY.floor(MIDDLE);
            for (Tier tier : Tier.values()) {
                int steps = (int) (2 * DAY / tier.millis());
                Grid ends = new Grid(midnight - 2 * DAY + tier.millis(), tier.millis(), steps);
                Scan scan = new Scan(
                        matchers("gauge"), ends, tier.millis(), WindowFunction.AVG_OVER_TIME, Optional.empty());
                assertThat(reader.storage(reader.planner(context), context)
                                .explainScan(scan)
                                .tables())
                        .containsExactly("series", tier.tableName());
                assertThat(compare(
                                reader,
                                "avg_over_time(gauge[" + tier.label() + "])",
                                new QueryTimes(ends.start(), midnight, tier.millis())))
                        .isGreaterThan(steps);
            }
        }
    }

    private static List<LabelMatcher> matchers(String selector) {
        return Parser.parse(selector, QueryTimes.instant(0), 10).selectors().get(0);
    }

    @Test
    void lookUpsFindWhatTheLabelsAndTimesSay() throws IOException {
        Random random = new Random(SEED);
        List<FlatSeries> all = new ArrayList<>();
        for (int i = 0; i < 400; i++) {
            Labels labels = Labels.of(
                    "id",
                    "" + i,
                    "job",
                    List.of("", "api", "db", "é\uD83D\uDE00").get(random.nextInt(4)),
                    "l" + i % 7,
                    "x");
            all.addAll(part(
                    List.of(Series.of(
                            "m" + i % 5,
                            labels,
                            MetricKind.GAUGE,
                            List.of(Sample.of(MIDDLE + random.nextLong(4 * DAY), 1)))),
                    sample -> true));
        }
        try (FileLake lake = new FileLake(folder, SEED);
                ReaderRig reader = new ReaderRig(lake.config(""));
                QueryContext context = reader.context("t")) {
            lake.add("t", all.subList(0, 300), true);
            lake.add("t", all.subList(250, 400), false);
            List<String> selectors = List.of(
                    "m1",
                    "{job='api'}",
                    "m2{job=''}",
                    "m3{job!=''}",
                    "{job!='db', id=~'1.*'}",
                    "{job=~'api|', l1='x'}",
                    "{__name__=~'m[12]', job!~'a.+|'}",
                    "{job=~'.+', none!='a'}",
                    "{none=~'a.*b'}",
                    "{id!~'.*[0-4]', l2=~'x|y'}");
            for (int i = 0; i < 60; i++) {
                long from = MIDDLE + random.nextLong(3 * DAY);
                Directory.Search search = new Directory.Search(
                        random.ints(i % 3, 0, selectors.size())
                                .mapToObj(selectors::get)
                                .map(ReaderAnswersTest::matchers)
                                .toList(),
                        from,
                        from + random.nextLong(2 * DAY),
                        i % 2 == 0 ? 3 : 1000);
                List<FlatSeries> matching = all.stream()
                        .filter(series -> search.matches(series.labels()))
                        .toList();
                List<Labels> ofDays =
                        between(matching, Tier.DAY.floor(from), Tier.DAY.floor(search.untilMillis()) + DAY - 1);
                Directory directory = reader.directory(context);
                assertThat(directory.series(search))
                        .isEqualTo(between(matching, from, search.untilMillis()).stream()
                                .sorted()
                                .limit(search.limit())
                                .toList());
                assertThat(directory.labelNames(search))
                        .isEqualTo(first(
                                ofDays.stream()
                                        .flatMap(labels -> labels.toMap().keySet().stream())
                                        .toList(),
                                search));
                for (String name : List.of("job", "id", "__name__")) {
                    assertThat(directory.labelValues(name, search))
                            .isEqualTo(first(
                                    ofDays.stream()
                                            .map(labels -> labels.get(name))
                                            .toList(),
                                    search));
                }
            }
            try (QueryContext stranger = reader.context("stranger")) {
                assertThat(reader.directory(stranger)
                                .labelNames(new Directory.Search(List.of(), 0, Long.MAX_VALUE / 2, 10)))
                        .isEmpty();
            }
        }
    }

    private static List<Labels> between(List<FlatSeries> all, long from, long until) {
        return all.stream()
                .filter(series -> series.samples().get(0).timeMillis() >= from
                        && series.samples().get(0).timeMillis() <= until)
                .map(FlatSeries::labels)
                .toList();
    }

    private static List<String> first(List<String> texts, Directory.Search search) {
        return texts.stream()
                .filter(text -> !text.isEmpty())
                .distinct()
                .sorted(Labels::compareText)
                .limit(search.limit())
                .toList();
    }

    @Test
    void descriptionsComeNewestFirstAndStayWithTheirTenant() throws IOException {
        try (FileLake lake = new FileLake(folder, SEED);
                ReaderRig reader = new ReaderRig(lake.config(""));
                QueryContext context = reader.context("t")) {
            lake.append(
                    TableDefinitions.of(LakeTable.METADATA),
                    List.of(
                            described("t", "b", 1, "old"),
                            described("t", "b", 2, "young"),
                            described("t", "a", 1, "only"),
                            described("u", "b", 3, "theirs")),
                    false);
            assertThat(reader.directory(context).families(Optional.empty()))
                    .extracting(Family::help)
                    .containsExactly("only", "young", "old");
            assertThat(reader.directory(context).families(Optional.of("a")))
                    .containsExactly(new Family("a", MetricKind.GAUGE, "s", "only"));
        }
    }

    private static Map<String, Object> described(String tenant, String metric, int day, String help) {
        return Map.of("tenant", tenant, "metric", metric, "day", day, "kind", "gauge", "unit", "s", "help", help);
    }
}
