package io.tarn.flink.progress;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;

import io.tarn.flink.LocalLake;
import io.tarn.iceberg.tables.LakeTable;
import io.tarn.iceberg.tables.Position;
import io.tarn.iceberg.tables.TableDefinitions;
import io.tarn.iceberg.tables.WatermarkNote;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.iceberg.Table;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RecoveryTest {
    @Test
    void stateOfVersion1ReadsAndANewerOneIsRefused() throws Exception {
        byte[] saved = HexFormat.of()
                .parseHex("01" + "000f" + "3120542073616d706c65733a753a35" + "00000001" + "00000003"
                        + "0000000000000009");
        assertThat(WatcherState.deserialize(saved))
                .isEqualTo(new WatcherState(
                        new WatermarkNote("T", Map.of(LakeTable.SAMPLES, new Position("u", 5))), Map.of(3, 9L)));
        assertThat(WatcherState.deserialize(saved).serialize()).isEqualTo(saved);
        saved[0] = 2;
        assertThatThrownBy(() -> WatcherState.deserialize(saved))
                .hasMessageContaining("version 2, newer than this Tarn's 1");
    }

    @Test
    void aKeyedValueOfAnyNewerVersionIsRefused() {
        assertThat(StateVersions.open(new byte[] {1, 7}, 1).get()).isEqualTo((byte) 7);
        for (int version : List.of(2, 200)) {
            assertThatThrownBy(() -> StateVersions.open(new byte[] {(byte) version, 7}, 1))
                    .hasMessageContaining("version " + version + ", newer than this Tarn's 1");
        }
    }

    @Test
    void maintenanceDoesNotHideThatATableHasGoneBack(@TempDir Path folder) throws Exception {
        try (LocalLake lake = new LocalLake(folder)) {
            Supplier<Table> samples = () -> lake.lakehouse.load(LakeTable.SAMPLES);
            Supplier<WatermarkNote> note =
                    () -> new WatermarkNote("topic", Map.of(LakeTable.SAMPLES, Watermarks.positionOf(samples.get())));
            lake.checkpoint(LakeTable.SAMPLES, List.of(LocalLake.sample(1, 1, 1.0, 0, 0)));
            long first = samples.get().currentSnapshot().snapshotId();
            lake.checkpoint(LakeTable.SAMPLES, List.of(LocalLake.sample(1, 2, 1.0, 0, 1)));
            WatermarkNote published = note.get();
            samples.get().manageSnapshots().rollbackTo(first).commit();
            lake.compact(TableDefinitions.of(LakeTable.SAMPLES), 1 << 20);

            assertThat(published.stillHolds(note.get())).isFalse();
            assertThat(StartingPoints.firstMissing(samples.get(), "topic", Set.of(0), Map.of()))
                    .containsExactly(entry(0, 1L));
        }
    }

    @Test
    void recordsThatKafkaDeletedTooSoonStopAStart() {
        StartingPoint start = new StartingPoint(
                "topic", Map.of(), Map.of(0, 10L), Map.of(LakeTable.SAMPLES, Map.of(0, 12L, 1, 5L)), Map.of(), 0);
        assertThatCode(() -> StartingPoints.checkNoGap("t", Map.of(0, 10L, 1, 5L, 2, 0L), start))
                .doesNotThrowAnyException();
        assertThatThrownBy(() -> StartingPoints.checkNoGap("t", Map.of(0, 11L), start))
                .hasMessageContainingAll("offsets 10 to 10 of t-0", "job.accept_lost_records");
        assertThatThrownBy(() -> StartingPoints.checkNoGap("t", Map.of(1, 8L), start))
                .hasMessageContaining("offsets 5 to 7 of t-1");
    }
}
