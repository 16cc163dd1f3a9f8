package io.tarn.iceberg.rows;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;
import static org.assertj.core.api.Assertions.tuple;

import io.tarn.wire.Exemplar;
import io.tarn.wire.HistogramSample;
import io.tarn.wire.Labels;
import io.tarn.wire.MetricKind;
import io.tarn.wire.Sample;
import io.tarn.wire.Series;
import java.util.List;
import org.junit.jupiter.api.Test;

class FlattenerTest {
    @Test
    void aHistogramBecomesItsBucketsSumAndCount() {
        Exemplar exemplar = new Exemplar(1, 0.7, Labels.EMPTY);
        List<HistogramSample.Bucket> buckets =
                List.of(new HistogramSample.Bucket(0.5, 1), new HistogramSample.Bucket(1, 3));
        Series series = Series.of("t", Labels.of("host", "own"), MetricKind.HISTOGRAM, List.of())
                .withHistograms(
                        List.of(
                                new HistogramSample(1, buckets, 4, 9.5, false),
                                new HistogramSample(2, buckets, 0, 0, true)),
                        List.of(exemplar));
        List<FlatSeries> parts = Flattener.flatten(Labels.of("host", "h", "zone", "z"), series);
        assertThat(parts)
                .extracting(
                        FlatSeries::metric,
                        part -> part.labels().get("le"),
                        part -> part.samples().get(0).value(),
                        part -> part.exemplars().size())
                .containsExactly(
                        tuple("t_bucket", "0.5", 1.0, 0),
                        tuple("t_bucket", "1.0", 3.0, 1),
                        tuple("t_bucket", "+Inf", 4.0, 0),
                        tuple("t_sum", "", 9.5, 0),
                        tuple("t_count", "", 4.0, 0));
        assertThat(parts).allSatisfy(part -> {
            assertThat(part.labels().toMap()).contains(entry("host", "own"), entry("zone", "z"));
            assertThat(part.samples().get(1)).isEqualTo(Sample.staleMarker(2));
        });
    }

    @Test
    void aFamilyIsNamedWithoutTheSuffixOfItsParts() {
        List<Sample> samples = List.of(Sample.of(1, 1));
        assertThat(Family.of(Series.of("t_bucket", Labels.EMPTY, MetricKind.HISTOGRAM, samples)))
                .map(Family::name)
                .contains("t");
        assertThat(Family.of(Series.of("t_count", Labels.EMPTY, MetricKind.GAUGE, samples)))
                .map(Family::name)
                .contains("t_count");
        assertThat(Family.of(Series.of("t", Labels.EMPTY, MetricKind.UNKNOWN, samples)))
                .isEmpty();
    }
}
