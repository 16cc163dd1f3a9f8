package io.tarn.gateway.plan;

import io.tarn.config.Tier;
import java.util.Optional;

/**
 * A way to read windows that are a little wider than their step, as those of Grafana's {@code $__rate_interval} are.
 * Such a window holds its own step, which rollups can give, and mostly just the last sample of the step before. A
 * series that has more there is <i>crowded</i>, and must be read in the plain way.
 *
 * @param steps windows as wide as the step, beginning one step before those that were asked for
 */
public record LeadIn(Scan asked, Scan steps) {
    /** Fewer are cheap to plan around one by one. */
    private static final int MIN_WINDOWS = TierPlanner.FEW_WINDOWS + 1;

    /** Empty unless the scan is of that kind. */
    public static Optional<LeadIn> of(Scan scan) {
        Grid ends = scan.ends();
        long minute = Tier.MINUTE.millis();
        long overhang = scan.width() - ends.step();
        boolean fits = (scan.function() == WindowFunction.RATE || scan.function() == WindowFunction.INCREASE)
                && ends.count() >= MIN_WINDOWS
                && ends.start() % minute == 0
                && ends.step() % minute == 0
                && overhang > 0
                && overhang <= Math.min(minute, ends.step() / 2);
        return fits
                ? Optional.of(new LeadIn(
                        scan,
                        scan.on(new Grid(ends.start() - ends.step(), ends.step(), ends.count() + 1), ends.step())))
                : Optional.empty();
    }
}
