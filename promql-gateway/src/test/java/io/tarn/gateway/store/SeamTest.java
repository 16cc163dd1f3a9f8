package io.tarn.gateway.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarn.config.TailSettings;
import io.tarn.gateway.eval.MemoryStorage;
import io.tarn.gateway.eval.QueryContext;
import io.tarn.gateway.plan.Grid;
import io.tarn.gateway.tail.LakeFacts;
import io.tarn.gateway.tail.RecordPlace;
import io.tarn.gateway.tail.TailData;
import io.tarn.wire.Batch;
import io.tarn.wire.BatchKey;
import io.tarn.wire.Labels;
import io.tarn.wire.MetricKind;
import io.tarn.wire.Sample;
import io.tarn.wire.Series;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class SeamTest {
    @Test
    void eachWindowIsReadWhereAllItsSamplesAre() {
        TailData data = new TailData(new TailSettings(Duration.ofHours(1), 1 << 20, 1 << 20));
        data.setCoverage(new LakeFacts.Coverage(100, Map.of()));
        Series series = Series.of("m", Labels.EMPTY, MetricKind.GAUGE, List.of(Sample.of(40, 1), Sample.of(120, 1)));
        data.add(
                new RecordPlace(0, 0),
                0,
                "t",
                new Batch(new BatchKey("a", "b", 0, 0), Labels.EMPTY, List.of(series), List.of(), List.of()));
        Grid ends = new Grid(30, 10, 11);
        try (QueryContext context = new QueryContext("t", MemoryStorage.SETTINGS, Duration.ofMinutes(1))) {
            assertThat(new Seam(data.view(List.of(), context), 0, 130).runs(ends, 30))
                    .containsExactly(
                            new Seam.Run(Seam.Way.LAKE, 0, 1),
                            new Seam.Run(Seam.Way.SAMPLES, 1, 4),
                            new Seam.Run(Seam.Way.LAKE, 4, 9),
                            new Seam.Run(Seam.Way.SUMMARIES, 9, 10),
                            new Seam.Run(Seam.Way.TAIL, 10, 11));
            data.markCommitted(Map.of(0, 1L));
            assertThat(new Seam(data.view(List.of(), context), 0, 130).runs(ends, 30))
                    .containsExactly(new Seam.Run(Seam.Way.LAKE, 0, 10), new Seam.Run(Seam.Way.TAIL, 10, 11));
        }
    }
}
