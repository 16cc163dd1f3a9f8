package io.tarn.cli.demo;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarn.wire.Batch;
import io.tarn.wire.Limits;
import io.tarn.wire.MetricKind;
import io.tarn.wire.Sample;
import io.tarn.wire.Series;
import io.tarn.wire.frame.Frames;
import java.util.Comparator;
import org.junit.jupiter.api.Test;

class DemoHostTest {
    @Test
    void batchesAreValidAndAgreeHoweverTheyAreCut() throws Exception {
        DemoHost host = new DemoHost("web-1", "web", 1);
        Batch whole = Frames.decode(Frames.encode(host.batch(119_000_000, 119_000_100)), Limits.DEFAULT);
        Batch last = host.batch(119_000_100, 119_000_100);
        assertThat(whole.logs()).endsWith(last.logs().get(0));
        for (int i = 0; i < whole.series().size(); i++) {
            Series series = whole.series().get(i);
            assertThat(series.samples()).containsAll(last.series().get(i).samples());
            if (series.kind() == MetricKind.COUNTER) {
                assertThat(series.samples()).isSortedAccordingTo(Comparator.comparingDouble(Sample::value));
            }
        }
    }
}
