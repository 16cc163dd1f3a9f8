package io.tarn.flink.maintenance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tarn.config.MaintenanceSettings;
import io.tarn.config.Retained;
import io.tarn.config.RetentionSettings;
import io.tarn.config.RollupSettings;
import io.tarn.config.Schedule;
import io.tarn.config.TarnConfig;
import io.tarn.flink.LocalLake;
import io.tarn.flink.lake.Stamp;
import io.tarn.iceberg.maintenance.RunRequest;
import io.tarn.iceberg.maintenance.TaskReport;
import io.tarn.iceberg.tables.LakeTable;
import io.tarn.iceberg.tables.TableDefinitions;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.flink.streaming.util.OneInputStreamOperatorTestHarness;
import org.apache.iceberg.Snapshot;
import org.apache.iceberg.Table;
import org.apache.iceberg.data.IcebergGenerics;
import org.apache.iceberg.data.Record;
import org.apache.iceberg.expressions.Expressions;
import org.apache.iceberg.io.CloseableIterable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MaintainerTest {
    private static final MaintenanceSettings SETTINGS = new MaintenanceSettings(
            new Schedule("*/15 * * * *"), new Schedule(""), Duration.ofHours(1), 4, Duration.ofDays(1));

    private LocalLake lake;
    private long time;

    @BeforeEach
    void open(@TempDir Path folder) throws IOException {
        lake = new LocalLake(folder);
    }

    @AfterEach
    void close() {
        lake.close();
    }

    private void checkpoints(int count) throws IOException {
        for (int i = 0; i < count; i++) {
            lake.checkpoint(LakeTable.SAMPLES, List.of(LocalLake.sample(1, ++time, 1.0, 0, time)));
        }
    }

    private Table samples() {
        return lake.lakehouse.load(LakeTable.SAMPLES);
    }

    /** How many items the task removed from the samples. */
    private long run(Task task, Duration later, boolean dryRun) throws Exception {
        TarnConfig config = lake.config("");
        List<TaskReport> reports = new Maintainer(
                        lake.lakehouse, SETTINGS, config.rollups(), config::retention, () -> Instant.now()
                                .plus(later))
                .run(Set.of(task), dryRun);
        assertThat(reports).allMatch(TaskReport::succeeded);
        return reports.get(0).items();
    }

    private Path orphan(Duration age) throws IOException {
        Path file = Path.of(URI.create(lake.write(LakeTable.SAMPLES, List.of(LocalLake.sample(1, 0, 1.0, 0, 0)))
                .location()));
        return Files.setLastModifiedTime(file, FileTime.from(Instant.now().minus(age)));
    }

    @Test
    void snapshotsGoByCountAndAgeButNeverTheIngestJobsNewest() throws Exception {
        checkpoints(8);
        samples()
                .manageSnapshots()
                .createTag("kept", samples().history().get(0).snapshotId())
                .commit();
        assertThat(run(Task.COMPACT, Duration.ZERO, true)).isEqualTo(8);
        assertThat(run(Task.COMPACT, Duration.ZERO, false)).isEqualTo(8);
        assertThat(run(Task.EXPIRE_SNAPSHOTS, Duration.ZERO, true)).isEqualTo(3);
        assertThat(samples().snapshots()).hasSize(9);
        assertThat(run(Task.EXPIRE_SNAPSHOTS, Duration.ZERO, false)).isEqualTo(3);

        run(Task.EXPIRE_SNAPSHOTS, Duration.ofDays(400), false);
        assertThat(samples().snapshots()).map(Snapshot::sequenceNumber).containsExactly(1L, 8L, 9L);
        assertThat(Stamp.newestCheckpoint(samples(), "job")).isEqualTo(8);

        checkpoints(1);
        run(Task.EXPIRE_SNAPSHOTS, Duration.ofDays(400), false);
        assertThat(lake.rows(LakeTable.SAMPLES)).hasSize(9);
        try (Stream<Path> files = Files.walk(Path.of(URI.create(samples().location())))) {
            assertThat(files.filter(file -> file.toString().endsWith(".parquet")))
                    .hasSize(3);
        }
    }

    @Test
    void anOrphanGoesOnlyOnceTheIngestJobHasCommittedLongAfterIt() throws Exception {
        Path old = orphan(Duration.ofDays(2));
        assertThat(run(Task.REMOVE_ORPHANS, Duration.ZERO, false)).isZero();
        checkpoints(2);
        try (Stream<Path> files = Files.walk(Path.of(URI.create(samples().location())))) {
            for (Path file : files.toList()) {
                Files.setLastModifiedTime(file, Files.getLastModifiedTime(old));
            }
        }
        // The job is down for a month, and only its checkpoint knows this one.
        Path pending = orphan(Duration.ZERO);
        assertThat(run(Task.REMOVE_ORPHANS, Duration.ofDays(30), true)).isEqualTo(1);
        assertThat(old).exists();
        assertThat(run(Task.REMOVE_ORPHANS, Duration.ofDays(30), false)).isEqualTo(1);
        assertThat(old).doesNotExist();
        assertThat(pending).exists();
        assertThat(lake.rows(LakeTable.SAMPLES)).hasSize(2);
    }

    @Test
    void theMetadataFileOfALostRaceGoesAtOnceAndOneThatMayYetLandStays() throws Exception {
        checkpoints(2);
        Path folder = Path.of(URI.create(samples().location())).resolve("metadata");
        Path lost = Files.createFile(folder.resolve("00002-lost.metadata.json"));
        Path racing = Files.createFile(folder.resolve("00003-racing.metadata.json"));
        assertThat(run(Task.REMOVE_ORPHANS, Duration.ZERO, false)).isEqualTo(1);
        assertThat(lost).doesNotExist();
        assertThat(racing).exists();
        assertThat(lake.rows(LakeTable.SAMPLES)).hasSize(2);
    }

    @Test
    void manifestsAreRegroupedOnce() throws Exception {
        for (int round = 0; round < 2; round++) {
            for (int day = 0; day < 3; day++) {
                time = day * 86_400_000L + 10L * round;
                checkpoints(1);
            }
            run(Task.COMPACT, Duration.ZERO, false);
            run(Task.MERGE, Duration.ZERO, false);
        }
        assertThat(run(Task.REWRITE_MANIFESTS, Duration.ZERO, false)).isGreaterThanOrEqualTo(3);
        assertThat(samples().currentSnapshot().dataManifests(samples().io())).hasSize(1);
        assertThat(run(Task.REWRITE_MANIFESTS, Duration.ZERO, false)).isZero();
        assertThat(lake.rows(LakeTable.SAMPLES)).hasSize(6);
    }

    @Test
    void theJobRunsWhenDueAndOnceForEachRequest() throws Exception {
        checkpoints(2);
        try (OneInputStreamOperatorTestHarness<String, Void> harness =
                new OneInputStreamOperatorTestHarness<>(new MaintenanceOperator(
                        lake.config("maintenance.schedule = '*/15 * * * *'"), List.of(lake.settings)))) {
            harness.setProcessingTime(0);
            harness.open();
            harness.setProcessingTime(Duration.ofMinutes(15).toMillis() - 1);
            assertThat(lake.liveFiles(LakeTable.SAMPLES)).isEqualTo(2);
            harness.setProcessingTime(Duration.ofMinutes(15).toMillis());
            assertThat(lake.liveFiles(LakeTable.SAMPLES)).isEqualTo(1);
            harness.setProcessingTime(Duration.ofMinutes(30).toMillis());
            String request = RunRequest.create(true).format();
            for (String text : List.of(request, "junk", request)) {
                harness.processElement(text, 0);
            }
        }
        try (CloseableIterable<Record> rows = IcebergGenerics.read(
                        lake.lakehouse.load(TableDefinitions.maintenanceRuns()))
                .where(Expressions.and(
                        Expressions.equal("table_name", "samples"), Expressions.equal("task", "compact")))
                .build()) {
            assertThat(rows)
                    .map(row -> row.getField("cause") + " " + row.getField("items"))
                    .containsExactlyInAnyOrder("schedule 2", "schedule 0", "request 0");
        }
    }

    @Test
    void retentionFollowsTheFileAndRemovesNothingWhileThatIsInDoubt() throws Exception {
        String base = Files.readString(lake.settings);
        RetentionSource duringEdit = new RetentionSource(List.of(lake.settings));
        Files.writeString(lake.settings, base + "retention.samples = 'forever'");
        assertThatThrownBy(duringEdit::get).hasMessageContaining("changed during this run");
        assertThat(new RetentionSource(List.of(lake.settings))
                        .get()
                        .rules()
                        .get(0)
                        .keep())
                .containsEntry(Retained.SAMPLES, RetentionSettings.FOREVER);

        checkpoints(1);
        RollupSettings rollups = lake.config("").rollups();
        Files.writeString(lake.settings, base + "retention.sample = 'forever'");
        List<TaskReport> reports = new Maintainer(
                        lake.lakehouse, SETTINGS, rollups, new RetentionSource(List.of(lake.settings)), Instant::now)
                .run(EnumSet.allOf(Task.class), false);
        assertThat(reports)
                .filteredOn(report -> !report.succeeded())
                .isNotEmpty()
                .allMatch(report -> report.task().equals("apply_retention")
                        && report.detail().contains("tarn.toml:3: unknown key retention.sample"));
        assertThat(lake.rows(LakeTable.SAMPLES)).hasSize(1);
    }
}
