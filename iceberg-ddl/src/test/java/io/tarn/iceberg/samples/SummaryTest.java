package io.tarn.iceberg.samples;

import static org.assertj.core.api.Assertions.assertThat;

import io.tarn.wire.Sample;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SummaryTest {
    @Test
    void aRepeatedSampleHasOneWinnerInAnyOrder() {
        List<Sample> repeats = new ArrayList<>(List.of(
                Sample.of(1, 2),
                Sample.of(1, 3),
                Sample.of(1, Double.NaN),
                Sample.staleMarker(1),
                Sample.of(2, Double.NaN),
                Sample.staleMarker(2),
                Sample.staleMarker(3)));
        Random random = new Random(3);
        for (int round = 0; round < 50; round++) {
            Collections.shuffle(repeats, random);
            Samples.Builder builder = new Samples.Builder();
            repeats.forEach(sample -> builder.add(sample.timeMillis(), sample.value(), sample.stale(), false, 0));
            Samples samples = builder.build();
            assertThat(IntStream.range(0, samples.size())
                            .mapToObj(i -> samples.isStale(i) ? "stale" : "" + samples.value(i)))
                    .containsExactly("3.0", "NaN", "stale");
        }
    }

    @Test
    void aNewStartTimeIsAResetEvenWhereTheValueGrew() {
        Samples samples = new Samples.Builder()
                .add(1, 5, false, false, 100)
                .add(2, 7, false, false, 200)
                .add(3, 8, false, false, 0)
                .build();
        Summary summary = Summary.of(samples, 0, 3);
        assertThat(summary.resets()).isEqualTo(1);
        assertThat(summary.increase()).isEqualTo(8);
    }

    @Test
    void summariesJoinToThatOfTheWholeWhereverItIsCut() {
        Random random = new Random(5);
        for (int round = 0; round < 300; round++) {
            Samples.Builder builder = new Samples.Builder();
            for (int time = random.nextInt(10); time > 0; time--) {
                builder.add(
                        time,
                        random.nextInt(8) == 0 ? Double.NaN : random.nextInt(9),
                        random.nextInt(4) == 0,
                        random.nextInt(6) == 0,
                        random.nextInt(3));
            }
            Samples samples = builder.build();
            for (int cut = 0; cut <= samples.size(); cut++) {
                assertThat(Summary.of(samples, 0, cut).followedBy(Summary.of(samples, cut, samples.size())))
                        .isEqualTo(Summary.of(samples, 0, samples.size()));
            }
        }
    }
}
