package io.tarn.flink.rollup;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tarn.config.RollupSettings;
import io.tarn.config.Tier;
import io.tarn.flink.LocalLake;
import io.tarn.flink.retention.Retention;
import io.tarn.iceberg.samples.Samples;
import io.tarn.iceberg.samples.Summary;
import io.tarn.iceberg.state.Cutoffs;
import io.tarn.iceberg.tables.LakeTable;
import io.tarn.iceberg.tables.TableDefinitions;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.iceberg.data.GenericRecord;
import org.apache.iceberg.data.Record;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TierUpdateTest {
    private static final long MINUTE = 60_000;
    private static final long HOUR = 60 * MINUTE;
    private static final long DAY = 24 * HOUR;

    private final Map<Long, List<Record>> sent = new TreeMap<>();
    private LocalLake lake;
    private RollupSettings all;
    private long offset;

    @BeforeEach
    void open(@TempDir Path folder) throws IOException {
        lake = new LocalLake(folder);
        all = lake.config("").rollups();
    }

    @AfterEach
    void close() {
        lake.close();
    }

    private Record sample(long series, long millis, Double value) {
        Record row = LocalLake.sample(series, millis, value, 0, offset++);
        sent.computeIfAbsent(series, key -> new ArrayList<>()).add(row);
        return row;
    }

    private void send(Record... rows) throws IOException {
        lake.checkpoint(LakeTable.SAMPLES, List.of(rows));
    }

    private List<String> stored(Tier tier, String... columns) throws IOException {
        return lake.rows(TableDefinitions.of(tier)).stream()
                .map(row -> Stream.of(columns)
                        .map(column -> column.equals("time") ? LocalLake.millis(row) : row.getField(column))
                        .map(value -> String.valueOf(value instanceof Map<?, ?> map ? new TreeMap<>(map) : value))
                        .collect(joining(" ")))
                .toList();
    }

    /** Each ended bucket, straight from all that was sent. */
    private void assertExact(Tier tier, long endedBy) throws IOException {
        List<String> expected = new ArrayList<>();
        sent.forEach((series, rows) -> {
            Samples.Builder builder = new Samples.Builder();
            for (Record row : rows) {
                Double value = (Double) row.getField("value");
                builder.add(LocalLake.millis(row), value == null ? 0 : value, value == null, false, 0);
            }
            Samples samples = builder.build();
            for (int from = 0; from < samples.size() && tier.ceiling(samples.time(from)) <= endedBy; ) {
                long start = tier.ceiling(samples.time(from)) - tier.millis();
                int to = samples.indexAfter(start + tier.millis());
                Summary summary = Summary.of(samples, from, to);
                Map<Double, Long> counts = new TreeMap<>();
                IntStream.range(from, to)
                        .filter(i -> !samples.isStale(i))
                        .forEach(i -> counts.merge(samples.value(i), 1L, Long::sum));
                expected.add(series + " " + start + " " + summary.count() + " " + summary.endsStale() + " "
                        + (summary.count() == 0
                                ? "null null null null null null"
                                : summary.sum() + " " + summary.max() + " "
                                        + (summary.first().time() - start) + " "
                                        + summary.last().value() + " " + summary.resets() + " " + summary.resetSum())
                        + " " + (tier.hasSketches() && !counts.isEmpty() ? counts : null));
                from = to;
            }
        });
        assertThat(stored(
                        tier,
                        "series_hi",
                        "time",
                        "samples",
                        "ends_stale",
                        "total",
                        "highest",
                        "first_offset",
                        "last_value",
                        "resets",
                        "reset_sum",
                        "sketch"))
                .as(tier.label())
                .containsExactlyInAnyOrderElementsOf(expected);
    }

    @ParameterizedTest
    @ValueSource(strings = {"'1m', '5m', '1h', '1d'", "'5m', '1d'", "'1h'"})
    void everyEndedBucketIsThatOfTheRawSamplesWhateverComesLate(String tiers) throws Exception {
        RollupSettings settings = lake.config("rollups.tiers = [" + tiers + "]").rollups();
        Random random = new Random(4);
        long now = -DAY - HOUR;
        for (int run = 0; run < 6; run++) {
            now += random.nextLong(18 * HOUR);
            List<Record> rows = new ArrayList<>();
            for (int i = 0; i < 150; i++) {
                // Near a few edges, so that times repeat and buckets are hit again. Some are still to come.
                long time =
                        random.nextInt(-3, 3) * 12L * HOUR + random.nextInt(-12, 12) * 30_000L + random.nextInt(-1, 2);
                rows.add(sample(
                        random.nextInt(-2, 2), time, random.nextInt(6) == 0 ? null : (double) random.nextInt(100)));
            }
            lake.checkpoint(LakeTable.SAMPLES, rows);
            lake.rollUp(settings, now);
            for (Tier tier : settings.tiers()) {
                if (run % 2 == 1) {
                    lake.compact(TableDefinitions.of(tier), 1 << 20);
                }
                assertExact(tier, now);
            }
            lake.compact(TableDefinitions.of(LakeTable.SAMPLES), 1 << 20);
            assertThat(lake.state().unrolled()).isEmpty();
            assertThat(lake.state().tiers().keySet()).containsExactlyElementsOf(settings.tiers());
        }
    }

    @Test
    void aLateSampleIsDirtyUntilTheLastTierHasItAndCostsOneBucketInEach() throws Exception {
        send(LongStream.range(0, 600)
                .mapToObj(i -> sample(i % 3, i * 10_000 + 1, 1.0))
                .toArray(Record[]::new));
        lake.rollUp(all, DAY);
        assertThat(lake.rollUp(all, DAY)).isZero();
        for (long late = 5; late < 8; late++) {
            send(sample(1, late * MINUTE + 7, 5.0));
            lake.compact(TableDefinitions.of(LakeTable.SAMPLES), 1 << 20);
            for (Tier tier : Tier.values()) {
                assertThat(lake.state().unrolled()).hasSize(1);
                assertThat(new TierUpdate(lake.lakehouse, all, tier).run(Instant.ofEpochMilli(DAY)))
                        .isEqualTo(new TierUpdate.Result(1, 1));
                assertExact(tier, DAY);
            }
            assertThat(lake.state().unrolled()).isEmpty();
        }
        assertThat(lake.version(TableDefinitions.of(Tier.MINUTE)).files())
                .allMatch(file -> file.task().deletes().size() <= 1);

        send(sample(1, 5 * MINUTE + 7, 5.0));
        assertThat(lake.rollUp(all, DAY)).as("a repeat").isZero();
    }

    @Test
    void ofTwoWritersOneCommits() throws Exception {
        send(sample(1, 1, 1.0));
        lake.compact(TableDefinitions.of(LakeTable.SAMPLES), 1 << 20);
        TierUpdate first = new TierUpdate(lake.lakehouse, all, Tier.MINUTE);
        TierUpdate second = new TierUpdate(lake.lakehouse, all, Tier.MINUTE);
        first.run(Instant.ofEpochMilli(DAY));
        assertThatThrownBy(() -> second.run(Instant.ofEpochMilli(2 * DAY)))
                .hasMessageContaining("another job has changed tarn.rollup-state");
        assertExact(Tier.MINUTE, DAY);
    }

    @Test
    void samplesThatAreNotCompactedYetStayDirty() throws Exception {
        send(sample(1, 1, 1.0));
        new TierUpdate(lake.lakehouse, all, Tier.MINUTE).run(Instant.ofEpochMilli(DAY));
        assertThat(lake.state().unrolled()).hasSize(1);
        lake.rollUp(all, DAY);
        assertExact(Tier.DAY, DAY);
    }

    private void expireSamples(RollupSettings rollups) throws IOException {
        new Retention(
                        lake.lakehouse,
                        TableDefinitions.of(LakeTable.SAMPLES),
                        lake.config("").retention(),
                        rollups,
                        Instant.ofEpochMilli(40 * DAY))
                .apply();
        assertThat(lake.rows(LakeTable.SAMPLES)).isEmpty();
    }

    @Test
    void afterExpiryABucketOnlyGrowsAndCountsNothingTwice() throws Exception {
        Record repeated = sample(1, 20_000, 2.0);
        send(repeated, sample(1, 30_000, 3.0), sample(1, 40_000, 4.0));
        lake.rollUp(all, 40 * DAY);
        expireSamples(all);
        for (int round = 0; round < 2; round++) {
            send(repeated, sample(1, 10_000, 7.0), sample(1, 50_000, 5.0), sample(1, 3 * HOUR, 6.0));
            lake.rollUp(all, 40 * DAY);
            for (Tier tier : Tier.values()) {
                assertExact(tier, 40 * DAY);
            }
            expireSamples(all);
        }
    }

    private void expire(Tier tier) throws IOException {
        new Retention(
                        lake.lakehouse,
                        TableDefinitions.of(tier),
                        lake.config("").retention(),
                        all,
                        Instant.ofEpochMilli(400 * DAY))
                .apply();
        assertThat(stored(tier, "time")).isEmpty();
    }

    @Test
    void aLateSampleReachesTheCoarserTiersAfterTheFinerHaveExpired() throws Exception {
        send(sample(1, 1, 1.0), sample(1, 4 * MINUTE, 2.0), sample(1, 22 * MINUTE, 3.0));
        lake.rollUp(all, 400 * DAY);
        expire(Tier.MINUTE);
        send(sample(1, 2 * MINUTE, 9.0));
        lake.rollUp(all, 400 * DAY);
        assertExact(Tier.FIVE_MINUTES, 400 * DAY);
        assertExact(Tier.DAY, 400 * DAY);

        expireSamples(all);
        expire(Tier.MINUTE);
        expire(Tier.FIVE_MINUTES);
        send(LocalLake.sample(1, 22 * MINUTE, 3.0, 0, offset++), sample(1, 23 * MINUTE, 4.0));
        lake.rollUp(all, 400 * DAY);
        assertExact(Tier.HOUR, 400 * DAY);
        assertExact(Tier.DAY, 400 * DAY);
    }

    @Test
    void aTierThatWasOffCatchesUpAndAdmitsWhatItMissed() throws Exception {
        RollupSettings hourly = lake.config("rollups.tiers = ['1h']").rollups();
        send(sample(1, 1, 1.0));
        lake.rollUp(all, DAY);
        send(sample(1, 2 * DAY + 1, 1.0));
        lake.rollUp(hourly, 40 * DAY);
        assertThat(lake.state().tiers()).containsOnlyKeys(Tier.HOUR);
        expireSamples(hourly);

        send(sample(1, 35 * DAY, 1.0));
        lake.rollUp(all, 40 * DAY);
        assertThat(lake.state().tiers().values())
                .map(tier -> tier.horizons().latest())
                .containsExactly(3 * DAY, 3 * DAY, Cutoffs.NONE, Cutoffs.NONE);
        assertExact(Tier.HOUR, 40 * DAY);
        assertExact(Tier.DAY, 40 * DAY);
    }

    @Test
    void aDeclarationOutranksTheName() throws Exception {
        Record family = GenericRecord.create(
                        TableDefinitions.of(LakeTable.METADATA).schema())
                .copy(Map.of(
                        "tenant",
                        "t",
                        "metric",
                        "m1",
                        "day",
                        LocalDate.EPOCH,
                        "kind",
                        "counter",
                        "unit",
                        "",
                        "help",
                        ""));
        lake.checkpoint(LakeTable.METADATA, List.of(family, family.copy("metric", "open_count", "kind", "gauge")));
        send(
                sample(1, 1, 1.0),
                sample(2, 1, 1.0).copy("metric", "open_count"),
                sample(3, 1, 1.0).copy("metric", "x_total"),
                sample(4, 1, 1.0));
        lake.rollUp(all, DAY);
        assertThat(stored(Tier.DAY, "metric", "sketch"))
                .containsExactly("m0 {1.0=1}", "m1 null", "open_count {1.0=1}", "x_total null");
    }
}
