package io.tarn.gateway.files.internal;

import static java.util.Objects.requireNonNull;

import io.tarn.gateway.plan.Grid;
import io.tarn.gateway.plan.LeadIn;
import io.tarn.gateway.plan.Scan;
import io.tarn.iceberg.samples.Summary;
import org.jspecify.annotations.Nullable;

/** Works out the summary of each window of a scan, step by step and for one series after another. For one thread. */
final class WindowSummaries {
    private final Scan scan;
    private final Grid ends;
    private final boolean hasLeadIn;
    private final SliceQueue slices = new SliceQueue();
    private final Tally window = new Tally();

    /** What the next window needs of those before: with a lead-in the last step, and otherwise the latest sample. */
    private final Tally carried = new Tally();

    private @Nullable Timeline timeline;

    /** Up to here the timeline has been read. */
    private long position;

    /** The step whose window is the next to begin. */
    private int nextStart;

    private boolean isCrowded;
    private boolean isUnsure;

    /** With a lead-in, each series' timeline is that of {@link LeadIn#steps}. */
    WindowSummaries(Scan scan, boolean hasLeadIn) {
        this.scan = scan;
        this.ends = scan.ends();
        this.hasLeadIn = hasLeadIn;
    }

    void begin(Timeline series) {
        timeline = series;
        slices.clear();
        carried.clear();
        position = scan.after();
        nextStart = 1;
        isCrowded = false;
        isUnsure = false;
        if (hasLeadIn) {
            series.addTo(carried, ends.start() - 2 * ends.step(), ends.start() - ends.step());
        }
    }

    /** It must be asked once for each step, in order. */
    Summary next(int step) {
        Timeline series = requireNonNull(timeline);
        long end = ends.time(step);
        long start = end - scan.width();
        window.clear();
        if (hasLeadIn) {
            addWithLeadIn(series, start, end);
        } else if (scan.function().needsOnlyLast()) {
            addLatest(series, start, end);
        } else if (ends.count() == 1 || scan.width() <= ends.step()) {
            series.addTo(window, start, end);
        } else {
            addSlices(series, start, end);
        }
        Summary summary = window.toSummary();
        isUnsure |= window.count > 0
                && (scan.function().addsSamples()
                        ? sumIsUnsure(window)
                        : scan.function().addsResets() && summary.increaseMayHaveCancelled());
        return summary;
    }

    /** Whether the lead-in does not fit the series: a window may hold more than one sample of the step before, or a delta. */
    boolean isCrowded() {
        return isCrowded;
    }

    /** Whether adding in another order than that of the samples may have cost any of the series' windows some digits. */
    boolean mayHaveLostDigits() {
        return isUnsure;
    }

    /** The window is its own step, after the last sample of the step before if that lies within it. */
    private void addWithLeadIn(Timeline series, long start, long end) {
        if (carried.count > 0 && carried.lastTime > start) {
            isCrowded |= carried.deltas > 0 || carried.priorTime > start;
            window.setToLastOf(carried);
        }
        series.addTo(carried.clear(), end - ends.step(), end);
        window.add(carried);
    }

    /** Only the last sample counts, and it may be that of a bucket which begins before the window. */
    private void addLatest(Timeline series, long start, long end) {
        series.addTo(carried, Math.max(start, position), end);
        position = end;
        if (carried.count > 0 && carried.lastTime > start) {
            window.setToLastOf(carried).endsStale = carried.endsStale;
        }
    }

    /** Cuts time into slices at the windows' edges. */
    private void addSlices(Timeline series, long start, long end) {
        while (position < end) {
            long laterStart = nextStart < ends.count() ? ends.time(nextStart) - scan.width() : Long.MAX_VALUE;
            long edge = Math.min(laterStart, end);
            series.addTo(slices.next(), position, edge);
            slices.add(edge);
            nextStart += edge == laterStart ? 1 : 0;
            position = edge;
        }
        slices.mergeAfter(start, window);
    }

    private static boolean sumIsUnsure(Tally window) {
        double below = Double.isFinite(window.min) ? Math.abs(window.min) : 0;
        double above = Double.isFinite(window.max) ? Math.abs(window.max) : 0;
        double magnitude = (double) window.count * Math.max(below, above);
        return Double.isInfinite(magnitude)
                || (window.min < 0 && window.max > 0 && Math.abs(window.sum) < Summary.CANCELLATION * magnitude);
    }
}
