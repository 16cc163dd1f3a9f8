package io.tarn.iceberg.state;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tarn.config.Glob;
import io.tarn.config.RowScope;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

class HorizonsTest {
    @Test
    void noHorizonGoesBackHoweverTheRulesChange() {
        Random random = new Random(2);
        List<String> names = List.of("a", "b c", "x/1,%");
        List<Cutoffs> applied = new ArrayList<>();
        Horizons horizons = Horizons.of(Map.of());
        for (int round = 0; round < 200; round++) {
            Supplier<Glob> glob = () -> random.nextBoolean() ? Glob.ANY : new Glob(names.get(random.nextInt(3)));
            applied.add(new Cutoffs(List.of(
                    new Cutoffs.Entry(
                            new RowScope(glob.get(), glob.get()),
                            random.nextBoolean() ? Cutoffs.NONE : round + random.nextInt(50)),
                    new Cutoffs.Entry(RowScope.ALL, random.nextBoolean() ? Cutoffs.NONE : round))));
            horizons = Horizons.of(
                    Map.of(Horizons.PROPERTY, horizons.plus(applied.get(round)).format()));
            assertThat(horizons.sweeps()).hasSizeLessThan(9);
            for (String tenant : names) {
                for (String metric : names) {
                    long removed = applied.stream()
                            .mapToLong(sweep -> sweep.of(tenant, metric))
                            .max()
                            .orElseThrow();
                    assertThat(horizons.completeAfter(tenant, Optional.of(Set.of(metric))))
                            .isBetween(removed, horizons.completeAfter(tenant, Optional.empty()));
                }
            }
        }
    }

    @Test
    void aNewerFormatIsRefused() {
        assertThatThrownBy(() -> Horizons.of(Map.of(Horizons.PROPERTY, "2 x"))).hasMessageContaining("newer Tarn");
        assertThatThrownBy(() -> RollupState.of(Map.of(RollupState.PROPERTY, "2 x")))
                .hasMessageContaining("newer Tarn");
    }

    @Test
    void whatIsKeptForEverNeverLooksExpired() {
        Horizons horizons = Horizons.of(Map.of());
        for (int round = 0; round < 20; round++) {
            horizons = horizons.plus(new Cutoffs(List.of(
                    new Cutoffs.Entry(new RowScope(new Glob("other" + round), Glob.ANY), round),
                    new Cutoffs.Entry(new RowScope(new Glob("kept"), Glob.ANY), Cutoffs.NONE),
                    new Cutoffs.Entry(RowScope.ALL, round))));
        }
        assertThat(horizons.completeAfter("kept", Optional.empty())).isEqualTo(Cutoffs.NONE);
    }
}
