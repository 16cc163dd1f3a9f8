package io.tarn.gateway.store;

import io.tarn.gateway.plan.Grid;
import io.tarn.gateway.tail.TailSeries;
import io.tarn.gateway.tail.TailView;
import io.tarn.wire.Labels;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Set;

/** Decides, for each window of a read, where its samples are to be had. */
final class Seam {
    /** How the windows of a run are answered. */
    enum Way {
        /** The tail has every sample. */
        TAIL,
        /** The tables have every sample. */
        LAKE,
        /** The tables have those up to the floor and the tail has the rest, so their summaries join. */
        SUMMARIES,
        /** The tail has late samples that belong among those of the tables. */
        SAMPLES
    }

    /** The steps from index {@code from} up to, not including, {@code to}. */
    record Run(Way way, int from, int to) {}

    private final long floor;
    private final Set<Labels> lateSeries = new HashSet<>();
    private final LongSummaryStatistics late = new LongSummaryStatistics();
    private final LongSummaryStatistics recent = new LongSummaryStatistics();

    Seam(TailView view, long afterMillis, long untilMillis) {
        floor = view.floor();
        if (afterMillis >= floor) {
            return;
        }
        for (TailSeries.Slice series : view.series()) {
            series.forEachPendingTime(time -> {
                if (time > afterMillis && time <= untilMillis) {
                    (time <= floor ? late : recent).accept(time);
                    if (time <= floor) {
                        lateSeries.add(series.labels());
                    }
                }
            });
        }
    }

    /** The series that the tables may lack samples of, from before the floor. */
    Set<Labels> lateSeries() {
        return lateSeries;
    }

    private Way wayOf(long afterMillis, long untilMillis) {
        if (afterMillis >= floor) {
            return Way.TAIL;
        }
        if (afterMillis < late.getMax() && untilMillis >= late.getMin()) {
            return Way.SAMPLES;
        }
        return untilMillis < recent.getMin() ? Way.LAKE : Way.SUMMARIES;
    }

    List<Run> runs(Grid ends, long width) {
        List<Run> runs = new ArrayList<>();
        int from = 0;
        for (int step = 1; step <= ends.count(); step++) {
            Way way = wayOf(ends.time(from) - width, ends.time(from));
            if (step == ends.count() || wayOf(ends.time(step) - width, ends.time(step)) != way) {
                runs.add(new Run(way, from, step));
                from = step;
            }
        }
        return runs;
    }
}
