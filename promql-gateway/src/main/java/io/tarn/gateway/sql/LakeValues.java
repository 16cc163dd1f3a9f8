package io.tarn.gateway.sql;

import io.tarn.gateway.eval.QueryContext;
import io.tarn.gateway.plan.LeadIn;
import io.tarn.gateway.plan.Scan;
import io.tarn.gateway.plan.Stretch;
import java.util.List;
import java.util.Optional;

/** Has Trino work out the values of a scan of {@link Statements#MAX_STEPS} steps at most, by a lead-in where that pays. */
final class LakeValues {
    /** A lead-in, and the tables for its steps. */
    private record Led(LeadIn leadIn, List<Stretch> stretches) {}

    private final Trino trino;
    private final LakeReach reach;
    private final QueryContext context;

    LakeValues(Trino trino, LakeReach reach, QueryContext context) {
        this.trino = trino;
        this.reach = reach;
        this.context = context;
    }

    /** A lead-in is tried on all series, then on those that it found not to be crowded, and then given up. */
    ValueRows read(Scan scan, SeriesFilter filter) {
        Optional<Led> led = leadIn(scan, filter);
        if (led.isPresent()) {
            ValueRows rows = readCrowds(scan, filter, LeadInSql.stages(led.get().leadIn, filter, led.get().stretches));
            if (!rows.crowded().isEmpty() && rows.crowded().size() <= Statements.MAX_CROWDED) {
                rows = readCrowds(
                        scan,
                        filter,
                        LeadInSql.stages(
                                led.get().leadIn,
                                filter,
                                led.get().stretches,
                                rows.crowded(),
                                reach.stretches(scan, filter, Long.MAX_VALUE)));
            }
            if (rows.crowded().isEmpty()) {
                return rows;
            }
        }
        ValueRows rows = new ValueRows(scan.ends(), context);
        trino.run(plain(scan, filter).statement(), context, rows::add);
        return rows;
    }

    /** The statement that {@link #read} begins with. */
    LakeRead first(Scan scan, SeriesFilter filter) {
        return leadIn(scan, filter)
                .map(led -> new LakeRead(
                        "computed in Trino from each step and the last sample before it; a series with more there is read again",
                        led.stretches,
                        Statements.valuesAndCrowds(
                                scan, filter, LeadInSql.stages(led.leadIn, filter, led.stretches), maxPoints())))
                .orElseGet(() -> plain(scan, filter));
    }

    private LakeRead plain(Scan scan, SeriesFilter filter) {
        List<Stretch> stretches = reach.stretches(scan, filter, Long.MAX_VALUE);
        return new LakeRead("computed in Trino", stretches, Statements.values(scan, filter, stretches, maxPoints()));
    }

    private ValueRows readCrowds(Scan scan, SeriesFilter filter, Stages windows) {
        ValueRows rows = new ValueRows(scan.ends(), context);
        trino.run(Statements.valuesAndCrowds(scan, filter, windows, maxPoints()), context, rows::addUnlessCrowded);
        return rows;
    }

    /** Only where it brings rollups into play. */
    private Optional<Led> leadIn(Scan scan, SeriesFilter filter) {
        return LeadIn.of(scan)
                .filter(leadIn -> !reach.planner().hasExpired(leadIn.steps()))
                .map(leadIn -> new Led(leadIn, reach.stretches(leadIn.steps(), filter, Long.MAX_VALUE)))
                .filter(led -> led.stretches.stream()
                        .anyMatch(stretch -> stretch.tier().isPresent()));
    }

    private long maxPoints() {
        return context.settings().maxSamples();
    }
}
