package io.tarn.gateway.files.internal;

import io.tarn.gateway.files.internal.scan.SeriesRows;
import io.tarn.gateway.plan.Stretch;
import io.tarn.iceberg.samples.Samples;
import io.tarn.iceberg.samples.Summary;
import java.util.List;

/** One series over the stretches of a scan. It summarizes one span after another, each from the tables that answer for it. */
final class Timeline {
    private final StretchTables tables;
    private final List<Stretch> stretches;
    private final Samples samples;
    private final Buckets[] buckets;
    private final Tally piece = new Tally();

    /** The stretch that the last span ended in, with its bounds and its place among the buckets. */
    private int current = -1;

    private long currentAfter;
    private long currentUntil = Long.MIN_VALUE;
    private int place;
    private boolean patched;

    /** The stretches are in order, and do not overlap. */
    Timeline(StretchTables tables, SeriesRows rows) {
        this.tables = tables;
        stretches = tables.stretches();
        samples = tables.samples(rows);
        buckets = tables.buckets(rows).toArray(Buckets[]::new);
    }

    /** Adds {@code (after, until]}, which must not begin before the last call's end. A bucket counts at its end. */
    void addTo(Tally out, long after, long until) {
        while (true) {
            long from = Math.max(after, currentAfter);
            long to = Math.min(until, currentUntil);
            if (from < to && place < 0) {
                addSamples(out, from, to);
            } else if (from < to) {
                addBuckets(out, buckets[place], from, to);
            }
            if (currentUntil >= until || current + 1 == stretches.size()) {
                return;
            }
            Stretch next = stretches.get(++current);
            currentAfter = next.span().after();
            currentUntil = next.span().until();
            place = tables.placeOf(next);
            patched = next.patched();
        }
    }

    private void addSamples(Tally out, long after, long until) {
        int from = samples.indexAfter(after);
        int to = samples.indexAfter(until);
        if (from < to) {
            out.add(piece.set(Summary.of(samples, from, to)));
        }
    }

    private void addBuckets(Tally out, Buckets tier, long after, long until) {
        if (patched) {
            addWithLateSamples(out, tier, after, until);
            return;
        }
        for (int index = tier.next(after, until); index >= 0; index = tier.next(after, until)) {
            out.add(tier.get(index, piece));
        }
    }

    /** A late sample between a bucket's first and last may be in the bucket already, and is left out. */
    private void addWithLateSamples(Tally out, Buckets tier, long after, long until) {
        Tally bucket = new Tally();
        long done = after;
        for (int index = tier.next(after, until); index >= 0; index = tier.next(after, until)) {
            if (tier.get(index, bucket).count > 0) {
                addSamples(out, done, bucket.firstTime - 1);
                out.add(bucket);
                done = Math.max(done, bucket.lastTime);
            }
            if (bucket.endsStale) {
                addSamples(out, done, tier.end(index));
                out.endsStale = true;
                done = tier.end(index);
            }
        }
        addSamples(out, done, until);
    }
}
