package io.tarn.lakefiles.internal.read;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Reads the rows of one column chunk that is not within a map. It holds one page, and opens only the pages whose rows
 * are read, so it is quickest going forward. For one thread.
 */
public final class ColumnReader {
    private final PageIndex index;
    private final Pages pages;

    /** The open page's null rows, counted from its first. */
    private final BitSet nulls = new BitSet();

    private @Nullable Numbers values;
    private int pageStart;
    private int pageEnd;
    private long nextOffset;

    /** The row that {@link #values} stands at, and the row to read next. */
    private int decoded;

    private int row;

    /** Whether the rows up to {@link #alikeUntil} are null. */
    private boolean runIsNull;

    private int alikeUntil;

    /** Gives text as strings. */
    public ColumnReader(PageIndex index, FileBytes bytes) {
        this(index, bytes, utf8 -> new String(utf8, UTF_8));
    }

    /** Gives text as the converter makes it. Equal entries of a dictionary are one object. */
    public ColumnReader(PageIndex index, FileBytes bytes, Function<byte[], ?> converter) {
        if (index.chunk().column().maxRepetition() > 0) {
            throw new UnsupportedFileException(
                    "a repeated column " + index.chunk().column().name());
        }
        this.index = index;
        this.pages = new Pages(index.chunk(), bytes, converter);
        this.nextOffset = index.offset(0);
        if (index.dictionary().length() > 0) {
            pages.header(index.dictionary());
        }
    }

    /** Moves to a row of the chunk. */
    public void seek(int newRow) {
        row = newRow;
    }

    /**
     * Reads numbers: a boolean as 0 or 1, and a double as its bits. A null gives 0.
     *
     * @param nullsOut gains the places in {@code out} of the nulls
     */
    public void read(long[] out, int at, int count, BitSet nullsOut) {
        for (int done = at; done < at + count; ) {
            int part = advance(at + count - done);
            if (runIsNull) {
                Arrays.fill(out, done, done + part, 0);
                nullsOut.set(done, done + part);
            } else {
                requireNonNull(values).read(out, done, part);
            }
            decoded = row += part;
            done += part;
        }
    }

    /**
     * Moves past one row and up to {@code most - 1} equal ones, and returns how many. The next run may be equal too.
     * {@link #isNull}, {@link #number} and {@link #text} then describe it.
     */
    public int nextRun(int most) {
        int part = advance(most);
        int length = runIsNull ? part : requireNonNull(values).nextRun(part);
        decoded = row += length;
        return length;
    }

    public boolean isNull() {
        return runIsNull;
    }

    public long number() {
        return runIsNull ? 0 : requireNonNull(values).value();
    }

    /** For a run that is not null. */
    public Object text() {
        return pages.text(number());
    }

    /** Brings the values up to the next row, and returns how many rows from there are all null or all not. */
    private int advance(int most) {
        if (row < decoded || row >= pageEnd) {
            openPageOfRow();
        }
        int inPage = row - pageStart;
        if (row > decoded) {
            int skippedNulls =
                    nulls.isEmpty() ? 0 : nulls.get(decoded - pageStart, inPage).cardinality();
            requireNonNull(values).skip(row - decoded - skippedNulls);
        }
        if (row >= alikeUntil) {
            runIsNull = nulls.get(inPage);
            int change = runIsNull ? nulls.nextClearBit(inPage) : nulls.nextSetBit(inPage);
            alikeUntil = change < 0 ? pageEnd : pageStart + change;
        }
        return Math.min(most, alikeUntil - row);
    }

    private void openPageOfRow() {
        int stretch = index.stretchOf(row);
        if (row < pageEnd || index.firstRow(stretch) >= pageEnd) {
            nextOffset = index.offset(stretch);
            pageEnd = index.firstRow(stretch);
        }
        long stretchEnd = index.offset(stretch + 1);
        Pages.Header header;
        do {
            header = pages.header(new ByteRange(nextOffset, stretchEnd));
            nextOffset = header.body().end();
            pageStart = pageEnd;
            pageEnd += header.count();
        } while (row >= pageEnd);
        int endRow = index.firstRow(stretch + 1);
        CorruptFileException.check(
                nextOffset == stretchEnd ? pageEnd == endRow : pageEnd <= endRow,
                "a page has other rows than its index says");
        Pages.Data page = pages.open(header);
        findNulls(page, header.count());
        values = pages.values(page, header.count() - nulls.cardinality());
        decoded = pageStart;
        alikeUntil = pageStart;
    }

    private void findNulls(Pages.Data page, int count) {
        nulls.clear();
        int present = index.chunk().column().maxDefinition();
        RunReader levels = RunReader.upTo(page.definitions(), present);
        for (int done = 0; present > 0 && done < count; ) {
            int length = levels.nextRun(count - done);
            if (levels.value() != present) {
                nulls.set(done, done + length);
            }
            done += length;
        }
    }
}
