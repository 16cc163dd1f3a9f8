package io.tarn.flink.ingest;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarn.wire.Hash128;
import io.tarn.wire.Labels;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class DailyRowsTest {
    private final DailyRows rows = new DailyRows();
    private final Hash128 tenant = DailyRows.saltOf("a");

    private long added(int count) {
        Random random = new Random(1);
        return IntStream.range(0, count)
                .filter(i -> rows.add(tenant, new Hash128(random.nextLong(), random.nextLong()), 7))
                .count();
    }

    @Test
    void aRowIsNewOnceForEachTenantAndDay() {
        Hash128 id = Hash128.ofSeries(Labels.of("a", "b"));
        assertThat(List.of(rows.add(tenant, id, 1), rows.add(tenant, id, 2), rows.add(DailyRows.saltOf("b"), id, 1)))
                .containsOnly(true);
        assertThat(added(100_000)).isEqualTo(100_000);
        assertThat(added(100_000)).isZero();
        assertThat(rows.add(tenant, id, 1)).isFalse();
    }

    @Test
    void pastItsBoundItForgetsOnlySome() {
        assertThat(added(4_500_000)).isEqualTo(4_500_000);
        assertThat(added(4_500_000)).isBetween(1L, 1_500_000L);
    }
}
