package io.tarn.flink.progress;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tarn.iceberg.tables.LakeTable;
import java.util.HexFormat;
import java.util.Map;
import org.junit.jupiter.api.Test;

class RecoveryTest {
    @Test
    void stateOfVersion1ReadsAndANewerOneIsRefused() throws Exception {
        byte[] saved = HexFormat.of().parseHex("01" + "00026964" + "00000001" + "00000003" + "0000000000000009");
        assertThat(WatcherState.deserialize(saved)).isEqualTo(new WatcherState("id", Map.of(3, 9L)));
        assertThat(WatcherState.deserialize(saved).serialize()).isEqualTo(saved);
        saved[0] = 2;
        assertThatThrownBy(() -> WatcherState.deserialize(saved))
                .hasMessageContaining("version 2, newer than this Tarn's 1");
    }

    @Test
    void recordsThatKafkaDeletedTooSoonStopAStart() {
        StartingPoint start =
                new StartingPoint("topic", Map.of(), Map.of(0, 10L), Map.of(LakeTable.SAMPLES, Map.of(0, 12L, 1, 5L)));
        assertThatCode(() -> StartingPoints.checkNoGap("t", Map.of(0, 10L, 1, 5L, 2, 0L), start))
                .doesNotThrowAnyException();
        assertThatThrownBy(() -> StartingPoints.checkNoGap("t", Map.of(0, 11L), start))
                .hasMessageContainingAll("offsets 10 to 10 of t-0", "job.accept_lost_records");
        assertThatThrownBy(() -> StartingPoints.checkNoGap("t", Map.of(1, 8L), start))
                .hasMessageContaining("offsets 5 to 7 of t-1");
    }
}
