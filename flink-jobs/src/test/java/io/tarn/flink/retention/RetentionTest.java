package io.tarn.flink.retention;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarn.config.RollupSettings;
import io.tarn.config.TarnConfig;
import io.tarn.config.Tier;
import io.tarn.flink.LocalLake;
import io.tarn.flink.rollup.TierUpdate;
import io.tarn.iceberg.state.Cutoffs;
import io.tarn.iceberg.tables.LakeTable;
import io.tarn.iceberg.tables.TableDefinition;
import io.tarn.iceberg.tables.TableDefinitions;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.iceberg.data.GenericRecord;
import org.apache.iceberg.data.Record;
import org.apache.iceberg.types.Types;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RetentionTest {
    private static final long DAY = 86_400_000;
    private static final TableDefinition SAMPLES = TableDefinitions.of(LakeTable.SAMPLES);

    private LocalLake lake;

    @BeforeEach
    void open(@TempDir Path folder) throws IOException {
        lake = new LocalLake(folder);
        List<Record> rows = new ArrayList<>();
        for (int day = 0; day < 3; day++) {
            for (int series = 0; series < 4; series++) {
                rows.add(LocalLake.sample(series, day * DAY + 5, 1.0, 0, 0).copy("tenant", series < 2 ? "a" : "b"));
            }
        }
        lake.checkpoint(LakeTable.SAMPLES, rows);
    }

    @AfterEach
    void close() {
        lake.close();
    }

    private Retention retention(TableDefinition table, String settings, long now) throws IOException {
        TarnConfig config = lake.config(settings);
        return new Retention(lake.lakehouse, table, config.retention(), config.rollups(), Instant.ofEpochMilli(now));
    }

    private long horizon(String tenant, String metric) throws IOException {
        return lake.state()
                .samples()
                .completeAfter(tenant, Optional.ofNullable(metric).map(Set::of));
    }

    @Test
    void wholeDaysGoOnceEveryTierHasThem() throws Exception {
        long now = 32 * DAY + 1000;
        assertThat(retention(SAMPLES, "", now).preview()).isEqualTo(new Retention.Result(8, 1, 2 * DAY, 0));
        assertThat(retention(SAMPLES, "", now).apply()).isEqualTo(new Retention.Result(0, 0, Cutoffs.NONE, 1));
        lake.compact(SAMPLES, 1 << 20);
        RollupSettings rollups = lake.config("").rollups();
        for (Tier tier : Tier.values()) {
            assertThat(retention(SAMPLES, "", now).apply().waitingFiles()).isEqualTo(2);
            assertThat(horizon("a", "m0")).isEqualTo(Cutoffs.NONE);
            if (tier == Tier.FIVE_MINUTES) {
                assertThat(retention(TableDefinitions.of(Tier.MINUTE), "", 100 * DAY)
                                .apply()
                                .rows())
                        .isZero();
            }
            new TierUpdate(lake.lakehouse, rollups, tier).run(Instant.ofEpochMilli(now));
        }
        assertThat(retention(SAMPLES, "", now).apply()).isEqualTo(new Retention.Result(8, 2, 2 * DAY, 0));
        assertThat(lake.rows(SAMPLES)).map(LocalLake::millis).containsOnly(2 * DAY + 5);
        assertThat(horizon("a", "m0")).isEqualTo(2 * DAY);
        assertThat(retention(TableDefinitions.of(Tier.MINUTE), "", 100 * DAY)
                        .apply()
                        .rows())
                .isEqualTo(12);
        assertThat(retention(TableDefinitions.of(Tier.HOUR), "", 100_000 * DAY)
                        .apply()
                        .rows())
                .isZero();
    }

    @Test
    void theFirstOverrideDecidesAndAFileIsSearchedOnce() throws Exception {
        String settings = """
                [[retention.override]]
                tenant = 'a'
                metric = '*1'
                samples = 'forever'
                [[retention.override]]
                tenant = 'a'
                samples = '2d'
                """;
        lake.rollUp(lake.config("").rollups(), 4 * DAY);
        assertThat(retention(SAMPLES, settings, 4 * DAY).preview().rows()).isEqualTo(2);
        assertThat(retention(SAMPLES, settings, 4 * DAY).apply().rows()).isEqualTo(2);
        assertThat(List.of(horizon("a", "m0"), horizon("a", null), horizon("a", "m1"), horizon("b", null)))
                .containsExactly(2 * DAY, 2 * DAY, Cutoffs.NONE, Cutoffs.NONE);
        assertThat(lake.state().unrolled()).isEmpty();

        Map<String, String> searched = lake.version(SAMPLES).properties();
        assertThat(retention(SAMPLES, settings, 4 * DAY + 5000).apply().rows()).isZero();
        assertThat(lake.version(SAMPLES).properties()).isEqualTo(searched);

        assertThat(retention(SAMPLES, settings, 50 * DAY).apply().rows()).isEqualTo(7);
        assertThat(lake.rows(SAMPLES))
                .map(row -> row.getField("tenant") + " " + row.getField("metric"))
                .containsExactly("a m1", "a m1", "a m1");
    }

    @Test
    void labelsOutliveEveryTier() throws Exception {
        TableDefinition series = TableDefinitions.of(LakeTable.SERIES);
        lake.checkpoint(
                LakeTable.SERIES,
                List.of(GenericRecord.create(series.schema())
                        .copy(Map.of(
                                "tenant",
                                "a",
                                "metric",
                                "m",
                                "series_hi",
                                0L,
                                "series_lo",
                                0L,
                                "day",
                                LocalDate.EPOCH,
                                "labels",
                                Map.of()))));
        lake.compact(series, 1 << 20);
        String settings = "[retention]\nrollup_1h = '1y'\nrollup_1d = '2y'";
        assertThat(retention(series, "", 10_000 * DAY).apply().rows()).isZero();
        assertThat(retention(series, settings, 760 * DAY).apply().rows()).isZero();
        assertThat(retention(series, settings, 761 * DAY).apply().rows()).isEqualTo(1);
    }

    @ParameterizedTest
    @CsvSource({"LOGS, '', 1", "ALERTS, '', 3", "ALERTS, retention.alerts = \"31d\", 2"})
    void logsAndAlertsAreCompactedAndGoByTheDay(LakeTable name, String settings, int daysLeft) throws Exception {
        TableDefinition table = TableDefinitions.of(name);
        List<Record> rows = new ArrayList<>();
        for (int i = 0; i < 6; i++) {
            Record row = GenericRecord.create(table.schema());
            for (Types.NestedField column : table.schema().columns()) {
                row.setField(
                        column.name(),
                        column.isOptional()
                                ? null
                                : switch (column.type().typeId()) {
                                    case TIMESTAMP ->
                                        Instant.ofEpochMilli(i / 2 * DAY).atOffset(ZoneOffset.UTC);
                                    case INTEGER -> (Object) 0;
                                    case LONG -> (Object) 0L;
                                    case MAP -> Map.of("k", "v");
                                    default -> "t";
                                });
            }
            rows.add(row);
        }
        lake.checkpoint(name, rows);
        assertThat(lake.compact(table, 1 << 20)).isEqualTo(3);
        retention(table, settings, 32 * DAY + 1000).apply();
        assertThat(lake.rows(table))
                .map(LocalLake::millis)
                .hasSize(daysLeft)
                .allMatch(millis -> millis >= (3 - daysLeft) * DAY);
    }
}
