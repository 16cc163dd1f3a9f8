package io.tarn.lakefiles.internal.read;

import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.apache.parquet.format.ColumnIndex;
import org.apache.parquet.format.PageLocation;
import org.apache.parquet.format.Util;

/**
 * Where the rows of a column chunk lie in its file, and the bounds of each page. A chunk without Parquet's page indexes
 * counts as one stretch of pages, which must be fetched whole.
 */
public final class PageIndex {
    private final ColumnChunk chunk;

    /** For each stretch, and then for the chunk's end. */
    private final long[] offsets;

    private final int[] firstRows;
    private final long[] lowest;
    private final long[] highest;

    private PageIndex(ColumnChunk chunk, List<PageLocation> pages) {
        this.chunk = chunk;
        offsets = new long[pages.size() + 1];
        firstRows = new int[pages.size() + 1];
        for (int i = 0; i < pages.size(); i++) {
            offsets[i] = pages.get(i).getOffset();
            firstRows[i] = (int) pages.get(i).getFirst_row_index();
        }
        offsets[pages.size()] = chunk.range().end();
        firstRows[pages.size()] = chunk.rows();
        boolean ascends = offsets[0] >= chunk.range().start() && firstRows[0] == 0;
        for (int i = 0; i < pages.size(); i++) {
            ascends &= offsets[i] <= offsets[i + 1] && firstRows[i] <= firstRows[i + 1];
        }
        CorruptFileException.check(ascends, "a page index is out of order");
        lowest = new long[pages.size()];
        highest = new long[pages.size()];
        Arrays.fill(lowest, chunk.lowest());
        Arrays.fill(highest, chunk.highest());
    }

    /** For a reader that has the whole chunk. */
    public static PageIndex none(ColumnChunk chunk) {
        return new PageIndex(chunk, List.of(new PageLocation(chunk.range().start(), 0, 0)));
    }

    /** The bytes must hold the chunk's {@link ColumnChunk#indexRanges}. */
    public static PageIndex read(ColumnChunk chunk, FileBytes bytes) {
        if (chunk.offsetIndex().isEmpty()) {
            return none(chunk);
        }
        PageIndex index = new PageIndex(
                chunk,
                new ThriftInput(bytes, chunk.offsetIndex().get())
                        .parse("a page index", Util::readOffsetIndex)
                        .getPage_locations());
        if (chunk.column().kind() == Column.Kind.LONG && chunk.columnIndex().isPresent()) {
            index.takeBounds(
                    new ThriftInput(bytes, chunk.columnIndex().get()).parse("a page index", Util::readColumnIndex));
        }
        return index;
    }

    private void takeBounds(ColumnIndex bounds) {
        CorruptFileException.check(
                bounds.getMin_valuesSize() == lowest.length && bounds.getMax_valuesSize() == lowest.length,
                "a column's two page indexes disagree");
        for (int i = 0; i < lowest.length; i++) {
            if (bounds.getMin_values().get(i).remaining() == Long.BYTES
                    && bounds.getMax_values().get(i).remaining() == Long.BYTES) {
                lowest[i] = bounds.getMin_values()
                        .get(i)
                        .order(ByteOrder.LITTLE_ENDIAN)
                        .getLong();
                highest[i] = bounds.getMax_values()
                        .get(i)
                        .order(ByteOrder.LITTLE_ENDIAN)
                        .getLong();
            }
        }
    }

    public ColumnChunk chunk() {
        return chunk;
    }

    /** The last stretch that begins at or before a row. */
    int stretchOf(int row) {
        int low = 0;
        for (int high = lowest.length - 1; low < high; ) {
            int middle = (low + high + 1) >>> 1;
            if (firstRows[middle] <= row) {
                low = middle;
            } else {
                high = middle - 1;
            }
        }
        return low;
    }

    long offset(int stretch) {
        return offsets[stretch];
    }

    int firstRow(int stretch) {
        return firstRows[stretch];
    }

    /** Empty where there is no dictionary, or where it is part of the one stretch. */
    ByteRange dictionary() {
        return new ByteRange(chunk.range().start(), offsets[0]);
    }

    /** Gives the bytes that a {@link ColumnReader} needs for the rows from one up to, not including, another. */
    public void rangesOf(int from, int to, Consumer<ByteRange> each) {
        if (dictionary().length() > 0) {
            each.accept(dictionary());
        }
        each.accept(new ByteRange(offsets[stretchOf(from)], offsets[stretchOf(to - 1) + 1]));
    }

    /** The first of the rows {@code [from, to)} whose page may have a value in {@code [least, most]}; else {@code to}. */
    public int skipFront(int from, int to, long least, long most) {
        int row = from;
        for (int page = stretchOf(from); row < to && (lowest[page] > most || highest[page] < least); page++) {
            row = firstRows[page + 1];
        }
        return Math.min(row, to);
    }

    /** As {@link #skipFront}, from the other end: one past the last such row; else {@code from}. */
    public int skipBack(int from, int to, long least, long most) {
        int row = to;
        for (int page = stretchOf(to - 1); row > from && (lowest[page] > most || highest[page] < least); page--) {
            row = firstRows[page];
        }
        return Math.max(row, from);
    }

    /** An estimate of the memory that it takes. */
    public long heapBytes() {
        return 150 + 28L * lowest.length;
    }
}
