package io.tarn.gateway.files.internal.scan;

import io.tarn.gateway.files.internal.cache.Blocks;
import io.tarn.lakefiles.internal.read.FileBytes;
import java.util.List;

/** How to get at the rows of each series in one row group. Any thread may use it. */
interface Layout {
    SeriesRanges ranges();

    /** For a read that has taken its own ranges, and should not keep those of all other series in memory. */
    Layout withoutRanges();

    /** The first of the rows {@code [from, to)} that may lie within the read's times, or {@code to}. */
    default int skipFront(int from, int to, TableRead read) {
        return from;
    }

    /** One past the last such row. */
    default int skipBack(int from, int to, TableRead read) {
        return to;
    }

    /** Adds the blocks that hold these fields of the rows {@code [from, to)}. */
    default void addBlocks(List<Field> paged, int from, int to, Blocks blocks) {}

    /** The values of a field that has no single value. The bytes are those of {@link #addBlocks}. */
    Values open(Field field, FileBytes bytes);

    /** Whether reading it takes pages of the file. */
    boolean isPaged();

    long heapBytes();
}
