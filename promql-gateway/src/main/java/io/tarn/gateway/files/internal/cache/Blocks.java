package io.tarn.gateway.files.internal.cache;

import io.tarn.lakefiles.internal.read.ByteRange;
import org.roaringbitmap.RoaringBitmap;

/** The blocks of one file that a read needs. */
public final class Blocks {
    private final RoaringBitmap indexes = new RoaringBitmap();

    public Blocks add(ByteRange range) {
        for (int index = Block.indexOf(range.start());
                range.length() > 0 && index <= Block.indexOf(range.end() - 1);
                index++) {
            indexes.add(index);
        }
        return this;
    }

    /** At most. */
    public long bytes() {
        return indexes.getLongCardinality() * Block.BYTES;
    }

    int[] toArray() {
        return indexes.toArray();
    }
}
