package io.tarn.flink.rollup;

import io.tarn.iceberg.samples.Samples;
import io.tarn.iceberg.samples.Sketch;
import io.tarn.iceberg.samples.Summary;
import java.util.Optional;

/**
 * Builds one bucket from its source's rows, which come in time order. Retention may have removed some of the rows that
 * the stored bucket was built from, so the result never holds less than that did: unless the rows at hand amount to as
 * much, it is the stored bucket with those of them that lie outside its first and last sample. That counts nothing twice.
 */
final class BucketDraft {
    /** {@link Summary#EMPTY} if no bucket with samples is stored. */
    private final Summary stored;

    private final Sketch extendedSketch = new Sketch();
    private final Sketch rebuiltSketch = new Sketch();
    private Summary rebuilt = Summary.EMPTY;
    private Summary before = Summary.EMPTY;
    private Summary after = Summary.EMPTY;

    BucketDraft(Optional<Bucket> storedBucket) {
        stored = storedBucket
                .map(Bucket::summary)
                .filter(summary -> summary.count() > 0)
                .orElse(Summary.EMPTY);
        storedBucket.ifPresent(bucket -> extendedSketch.addAll(bucket.sketch()));
    }

    void add(Samples samples) {
        rebuilt = rebuilt.followedBy(Summary.of(samples, 0, samples.size()));
        if (stored.count() > 0) {
            before = before.followedBy(
                    Summary.of(samples, 0, samples.indexAfter(stored.first().time() - 1)));
            after = after.followedBy(
                    Summary.of(samples, samples.indexAfter(stored.last().time()), samples.size()));
        }
    }

    void addToSketch(Samples samples) {
        for (int i = 0; i < samples.size(); i++) {
            if (!samples.isStale(i)) {
                rebuiltSketch.add(samples.value(i), 1);
                if (stored.count() > 0
                        && (samples.time(i) < stored.first().time()
                                || samples.time(i) > stored.last().time())) {
                    extendedSketch.add(samples.value(i), 1);
                }
            }
        }
    }

    /** Takes a bucket of a finer tier, which begins after {@code start}. */
    void add(Bucket finer, long start) {
        Summary piece = finer.summary();
        rebuilt = rebuilt.followedBy(piece);
        rebuiltSketch.addAll(finer.sketch());
        if (stored.count() == 0) {
            return;
        }
        if (piece.count() > 0 && piece.last().time() < stored.first().time()) {
            before = before.followedBy(piece);
            extendedSketch.addAll(finer.sketch());
        } else if ((piece.count() > 0 ? piece.first().time() : start + 1)
                > stored.last().time()) {
            after = after.followedBy(piece);
            extendedSketch.addAll(finer.sketch());
        }
    }

    /** @param whole whether retention has left the source as it was */
    Bucket build(boolean whole) {
        Summary extended = before.followedBy(stored).followedBy(after);
        return new Bucket(
                stored.count() == 0 || (amountsTo(extended) && (whole || keepsLowsOf(extended))) ? rebuilt : extended,
                rebuiltSketch.total() >= extendedSketch.total() ? rebuiltSketch : extendedSketch);
    }

    /** Always true where the source is whole, since a repeated sample can only raise a value. */
    private boolean amountsTo(Summary extended) {
        return rebuilt.count() >= extended.count()
                && rebuilt.first().time() <= extended.first().time()
                && rebuilt.last().time() >= extended.last().time()
                && (rebuilt.max() >= extended.max() || Double.isNaN(extended.max()));
    }

    private boolean keepsLowsOf(Summary extended) {
        return rebuilt.resets() >= extended.resets()
                && (rebuilt.min() <= extended.min() || Double.isNaN(extended.min()));
    }
}
