package io.tarn.flink.compact;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tarn.flink.LocalLake;
import io.tarn.flink.files.StoredFile;
import io.tarn.flink.files.TableVersion;
import io.tarn.iceberg.tables.LakeTable;
import io.tarn.iceberg.tables.TableDefinitions;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.iceberg.data.GenericRecord;
import org.apache.iceberg.data.Record;
import org.apache.iceberg.exceptions.ValidationException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CompactorTest {
    private static final long DAY = 86_400_000;

    private LocalLake lake;

    @BeforeEach
    void open(@TempDir Path folder) throws IOException {
        lake = new LocalLake(folder);
    }

    @AfterEach
    void close() {
        lake.close();
    }

    private long compact(LakeTable table, long sortBytes) throws IOException {
        return lake.compact(TableDefinitions.of(table), sortBytes);
    }

    private static long millis(Record row) {
        return LocalLake.millis(row);
    }

    private static String describe(Record row) {
        return row.getField("series_hi") + "@" + millis(row) + "=" + row.getField("value");
    }

    @ParameterizedTest
    @ValueSource(longs = {5000, 1 << 20})
    void eachDayBecomesOneSortedFileWithEachSamplesWinner(long sortBytes) throws Exception {
        Random random = new Random(9);
        Map<List<Long>, List<Double>> sent = new HashMap<>();
        for (int offset = 0; offset < 6; offset++) {
            List<Record> rows = new ArrayList<>();
            for (int i = 0; i < 100; i++) {
                long series = random.nextInt(-2, 3);
                long time = random.nextInt(-1, 2) * DAY + random.nextInt(20);
                Double value = Arrays.asList(1.0, 2.0, Double.NaN, null).get(random.nextInt(4));
                sent.computeIfAbsent(List.of(series, time), key -> new ArrayList<>())
                        .add(value);
                rows.add(LocalLake.sample(series, time, value, 0, offset));
            }
            lake.checkpoint(LakeTable.SAMPLES, rows);
            if (offset == 2) {
                compact(LakeTable.SAMPLES, sortBytes);
            }
        }
        compact(LakeTable.SAMPLES, sortBytes);

        List<String> winners = new ArrayList<>();
        sent.forEach((key, values) -> winners.add(key.get(0) + "@" + key.get(1) + "="
                + Stream.of(2.0, 1.0, Double.NaN)
                        .filter(values::contains)
                        .findFirst()
                        .orElse(null)));
        List<Record> rows = lake.rows(LakeTable.SAMPLES);
        assertThat(rows).map(CompactorTest::describe).containsExactlyInAnyOrderElementsOf(winners);
        assertThat(lake.liveFiles(LakeTable.SAMPLES)).isEqualTo(3);
        assertThat(rows.stream().filter(row -> millis(row) < 0).toList())
                .isSortedAccordingTo(Comparator.<Record, String>comparing(row -> (String) row.getField("metric"))
                        .thenComparing(row -> (Long) row.getField("series_hi"))
                        .thenComparing(CompactorTest::millis));
        List<StoredFile> files =
                lake.version(TableDefinitions.of(LakeTable.SAMPLES)).files();
        assertThat(FileGroups.landed(files)).isEmpty();
        assertThat(FileGroups.small(files)).isEmpty();
    }

    @Test
    void eachPartitionsHighestOffsetSurvivesEvenOnARepeat() throws Exception {
        lake.checkpoint(
                LakeTable.SAMPLES,
                List.of(
                        LocalLake.sample(1, 1, 9.0, 0, 3),
                        LocalLake.sample(1, 1, 1.0, 0, 7),
                        LocalLake.sample(1, 1, 2.0, 1, 5),
                        LocalLake.sample(1, 2, 4.0, 1, 4)));
        assertThat(compact(LakeTable.SAMPLES, 1 << 20)).isEqualTo(1);
        assertThat(lake.rows(LakeTable.SAMPLES))
                .map(row -> describe(row) + " " + row.getField("kafka_partition") + ":" + row.getField("kafka_offset"))
                .containsExactly("1@1=9.0 0:7", "1@1=9.0 1:5", "1@2=4.0 null:null");
    }

    @Test
    void equalLogLinesOfDifferentBatchesBothStay() throws Exception {
        Record line = GenericRecord.create(TableDefinitions.of(LakeTable.LOGS).schema())
                .copy(Map.of(
                        "tenant",
                        "t",
                        "time",
                        Instant.EPOCH.atOffset(ZoneOffset.UTC),
                        "nanos",
                        1,
                        "host",
                        "h",
                        "severity",
                        "info",
                        "target",
                        "",
                        "message",
                        "same"))
                .copy(Map.of(
                        "attributes",
                        Map.of("k", "v"),
                        "labels",
                        Map.of(),
                        "agent_id",
                        "a",
                        "boot_id",
                        "b",
                        "seq_start",
                        1L,
                        "seq_end",
                        1L,
                        "ordinal",
                        0));
        Record later = line.copy("seq_start", 2L, "seq_end", 2L);
        lake.checkpoint(LakeTable.LOGS, List.of(line, later, line));
        compact(LakeTable.LOGS, 1 << 20);
        assertThat(lake.rows(LakeTable.LOGS)).containsExactly(line, later);
    }

    @Test
    void ofTwoCompactorsOneCommitsAndIngestIsNotDisturbed() throws Exception {
        lake.checkpoint(LakeTable.SAMPLES, List.of(LocalLake.sample(1, 1, 1.0, 0, 0)));
        TableVersion planned = lake.version(TableDefinitions.of(LakeTable.SAMPLES));
        List<List<StoredFile>> groups = FileGroups.landed(planned.files());
        Compactor first = new Compactor(planned, 1 << 20);
        Compactor second = new Compactor(lake.version(planned.definition()), 1 << 20);
        lake.checkpoint(LakeTable.SAMPLES, List.of(LocalLake.sample(1, 2, 2.0, 0, 1)));
        first.compact(groups);
        assertThatThrownBy(() -> second.compact(groups))
                .isInstanceOf(ValidationException.class)
                .hasMessageContaining("Missing required files");
        assertThat(lake.rows(LakeTable.SAMPLES))
                .map(CompactorTest::describe)
                .containsExactlyInAnyOrder("1@1=1.0", "1@2=2.0");
    }

    @Test
    void theBytesRewrittenGrowWithTheNewDataAndNotWithTheDay() {
        List<Long> files = new ArrayList<>();
        long rewritten = 0;
        for (int run = 0; run < 96; run++) {
            files.add(1L << 20);
            List<Long> merged = FileGroups.worthMerging(files, Long::longValue);
            if (merged.size() > 1) {
                long bytes = merged.stream().mapToLong(Long::longValue).sum();
                merged.forEach(files::remove);
                files.add(bytes);
                rewritten += bytes;
            }
            assertThat(files).hasSizeLessThan(8);
        }
        assertThat(rewritten).isLessThan(4 * (96L << 20));
    }
}
