package io.tarn.importer.read;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Finds the stale markers among the NaNs of a dump. Prometheus writes one when a series misses a scrape, so a marker
 * follows a sample and never another marker, and is followed by a pause unless the series is back at the next scrape.
 */
final class StaleMarkers {
    /** In scrape intervals. */
    private static final double PAUSE = 1.5;

    private final NanMeaning meaning;
    private final long endMillis;
    private final Findings findings;
    private final Sink sink;
    private @Nullable Point previous;
    private @Nullable Point undecided;

    /** The end is the time of the file's newest sample. */
    StaleMarkers(NanMeaning meaning, long endMillis, Findings findings, Sink sink) {
        this.meaning = meaning;
        this.endMillis = endMillis;
        this.findings = findings;
        this.sink = sink;
    }

    void add(Point point) throws IOException {
        decide(point);
        if (!point.isNan() || meaning == NanMeaning.VALUE) {
            pass(point);
        } else if (meaning == NanMeaning.STALE) {
            pass(point.asStaleMarker());
        } else {
            undecided = point;
        }
    }

    void finish() throws IOException {
        decide(null);
    }

    private void decide(@Nullable Point following) throws IOException {
        Point nan = undecided;
        if (nan == null) {
            return;
        }
        undecided = null;
        boolean stale = isMarker(nan, following != null && following.sharesSeriesWith(nan) ? following : null);
        findings.remark(
                nan.line(),
                stale
                        ? "NaN is taken as a stale marker; --nan value keeps it"
                        : "NaN is kept as a value; --nan stale makes it a stale marker");
        pass(stale ? nan.asStaleMarker() : nan);
    }

    private boolean isMarker(Point nan, @Nullable Point next) {
        Point before = previous;
        if (before == null || !before.sharesSeriesWith(nan) || before.sample().stale()) {
            return false;
        }
        boolean standsAlone = !before.isNan() && (next == null || !next.isNan());
        long silence = (next == null ? endMillis : next.timeMillis()) - nan.timeMillis();
        return standsAlone || silence > PAUSE * (double) (nan.timeMillis() - before.timeMillis());
    }

    private void pass(Point point) throws IOException {
        previous = point;
        sink.add(point);
    }
}
