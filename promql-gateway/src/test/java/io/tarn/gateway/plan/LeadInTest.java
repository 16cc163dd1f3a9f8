package io.tarn.gateway.plan;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class LeadInTest {
    private static final long MINUTE = 60_000;

    private static Scan scan(WindowFunction function, long start, long step, int count, long width) {
        return new Scan(List.of(), new Grid(start, step, count), width, function, Optional.empty());
    }

    @Test
    void grafanasRateIntervalIsReadAsWholeStepsFromOneStepEarlier() {
        for (long step : List.of(MINUTE, 2 * MINUTE, 60 * MINUTE)) {
            assertThat(LeadIn.of(scan(WindowFunction.RATE, 0, step, 100, step + 15_000))
                            .map(LeadIn::steps))
                    .contains(scan(WindowFunction.RATE, -step, step, 101, step));
        }
    }

    @Test
    void otherScansHaveNone() {
        assertThat(List.of(
                        scan(WindowFunction.RATE, 0, 5 * MINUTE, 100, 5 * MINUTE),
                        scan(WindowFunction.RATE, 0, 5 * MINUTE, 100, 6 * MINUTE + 1),
                        scan(WindowFunction.RATE, 0, MINUTE, 100, 2 * MINUTE),
                        scan(WindowFunction.RATE, 1, 5 * MINUTE, 100, 315_000),
                        scan(WindowFunction.RATE, 0, 90_000, 100, 105_000),
                        scan(WindowFunction.RATE, 0, 5 * MINUTE, 3, 315_000),
                        scan(WindowFunction.COUNT_OVER_TIME, 0, 5 * MINUTE, 100, 315_000)))
                .allMatch(scan -> LeadIn.of(scan).isEmpty());
    }
}
