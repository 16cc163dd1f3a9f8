package io.tarn.lakefiles.internal.read;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.Statistics;
import org.jspecify.annotations.Nullable;

/** One column of one row group: where it lies, and what its statistics rule out. */
public final class ColumnChunk {
    private static final long UNKNOWN = -1;

    private final Column column;
    private final int rows;
    private final long values;
    private final CompressionCodec codec;
    private final ByteRange range;
    private final @Nullable ByteRange offsetIndex;
    private final @Nullable ByteRange columnIndex;
    private final long nulls;
    private final byte @Nullable [] lowest;
    private final byte @Nullable [] highest;

    ColumnChunk(Column column, int rows, org.apache.parquet.format.ColumnChunk stored, ByteRange body) {
        if (stored.isSetFile_path() || !stored.isSetMeta_data()) {
            throw new UnsupportedFileException("a column that is encrypted or lies in another file");
        }
        ColumnMetaData about = stored.getMeta_data();
        this.column = column;
        this.rows = rows;
        values = about.getNum_values();
        codec = about.getCodec();
        long dictionary = about.getDictionary_page_offset();
        long start = dictionary > 0 ? Math.min(dictionary, about.getData_page_offset()) : about.getData_page_offset();
        range = new ByteRange(start, start + about.getTotal_compressed_size());
        offsetIndex = rangeIfAny(stored.getOffset_index_offset(), stored.getOffset_index_length());
        columnIndex = rangeIfAny(stored.getColumn_index_offset(), stored.getColumn_index_length());
        CorruptFileException.check(
                (rows == 0 || range.liesWithin(body))
                        && indexRanges().stream().allMatch(index -> index.liesWithin(body)),
                "a column lies outside the file");
        CorruptFileException.check(
                column.maxRepetition() > 0 || values == rows, "a column has not one value for each row");
        Statistics statistics = about.isSetStatistics() ? about.getStatistics() : new Statistics();
        nulls = column.maxDefinition() == 0 ? 0 : statistics.isSetNull_count() ? statistics.getNull_count() : UNKNOWN;
        lowest = statistics.getMin_value();
        highest = statistics.getMax_value();
    }

    private static @Nullable ByteRange rangeIfAny(long offset, int length) {
        return length > 0 ? new ByteRange(offset, offset + length) : null;
    }

    public Column column() {
        return column;
    }

    public int rows() {
        return rows;
    }

    /** Nulls included. A column within a map has one for each entry, and one for each empty map. */
    long values() {
        return values;
    }

    CompressionCodec codec() {
        return codec;
    }

    /** All of its pages. */
    public ByteRange range() {
        return range;
    }

    Optional<ByteRange> offsetIndex() {
        return Optional.ofNullable(offsetIndex);
    }

    Optional<ByteRange> columnIndex() {
        return Optional.ofNullable(columnIndex);
    }

    /** What {@link PageIndex#read} needs. */
    public List<ByteRange> indexRanges() {
        return Stream.concat(offsetIndex().stream(), columnIndex().stream()).toList();
    }

    public boolean isAllNull() {
        return nulls == rows;
    }

    /** The value of every row, if the statistics prove that there is only one. It is never present for doubles or text. */
    public OptionalLong constant() {
        OptionalLong least = number(lowest);
        return nulls == 0 && least.equals(number(highest)) ? least : OptionalLong.empty();
    }

    /** No whole number in it is lower. */
    public long lowest() {
        return number(lowest).orElse(Long.MIN_VALUE);
    }

    /** No whole number in it is higher. */
    public long highest() {
        return number(highest).orElse(Long.MAX_VALUE);
    }

    public boolean mayHold(byte[] utf8) {
        return (lowest == null || Arrays.compareUnsigned(lowest, utf8) <= 0)
                && (highest == null || Arrays.compareUnsigned(highest, utf8) >= 0);
    }

    /** For a column of doubles. */
    public boolean mayBeNegative() {
        return !isAllNull()
                && (lowest == null
                        || lowest.length != Double.BYTES
                        || !(buffer(lowest).getDouble() >= 0));
    }

    private OptionalLong number(byte @Nullable [] bound) {
        if (bound != null && column.kind() == Column.Kind.LONG && bound.length == Long.BYTES) {
            return OptionalLong.of(buffer(bound).getLong());
        }
        if (bound != null && column.kind() == Column.Kind.INT && bound.length == Integer.BYTES) {
            return OptionalLong.of(buffer(bound).getInt());
        }
        return bound != null && column.kind() == Column.Kind.FLAG && bound.length == 1
                ? OptionalLong.of(bound[0] & 1)
                : OptionalLong.empty();
    }

    private static ByteBuffer buffer(byte[] bytes) {
        return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }
}
