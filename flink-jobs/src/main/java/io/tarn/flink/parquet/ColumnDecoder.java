package io.tarn.flink.parquet;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.apache.flink.table.data.StringData;
import org.apache.iceberg.parquet.ParquetUtil;
import org.apache.iceberg.shaded.org.apache.parquet.bytes.ByteBufferInputStream;
import org.apache.iceberg.shaded.org.apache.parquet.bytes.BytesInput;
import org.apache.iceberg.shaded.org.apache.parquet.column.ColumnDescriptor;
import org.apache.iceberg.shaded.org.apache.parquet.column.Dictionary;
import org.apache.iceberg.shaded.org.apache.parquet.column.Encoding;
import org.apache.iceberg.shaded.org.apache.parquet.column.ValuesType;
import org.apache.iceberg.shaded.org.apache.parquet.column.page.DataPage;
import org.apache.iceberg.shaded.org.apache.parquet.column.page.DataPageV1;
import org.apache.iceberg.shaded.org.apache.parquet.column.page.DataPageV2;
import org.apache.iceberg.shaded.org.apache.parquet.column.page.PageReader;
import org.apache.iceberg.shaded.org.apache.parquet.column.values.ValuesReader;
import org.jspecify.annotations.Nullable;

/** Reads one column of one row group, some values at a time. Equal entries of a dictionary are one object. */
final class ColumnDecoder {
    private static final Object[] FLAGS = {false, true};

    /** The values of a page, without its nulls. */
    private interface Values {
        void read(@Nullable Object[] out, int from, int count);
    }

    private final FlatType type;
    private final ColumnDescriptor column;
    private final PageReader pages;
    private final Object[] entries;
    private final int[] numbers = new int[FlatReader.BATCH];
    private final int[] present = new int[FlatReader.BATCH];
    private Values values = (out, from, count) -> {};
    private @Nullable RunReader levels;
    private boolean onlyNulls;
    private int leftInPage;

    ColumnDecoder(FlatType type, ColumnDescriptor column, PageReader pages) {
        this.type = type;
        this.column = column;
        this.pages = pages;
        Dictionary found = ParquetUtil.readDictionary(column, pages);
        entries = new Object[found == null ? 0 : found.getMaxId() + 1];
        if (found != null) {
            Arrays.setAll(entries, id -> switch (type) {
                case FLAG -> found.decodeToBoolean(id);
                case INT -> found.decodeToInt(id);
                case LONG -> found.decodeToLong(id);
                case TIME -> FlatType.time(found.decodeToLong(id));
                case DOUBLE -> found.decodeToDouble(id);
                case TEXT -> StringData.fromBytes(found.decodeToBinary(id).getBytes());
            });
        }
    }

    /** Takes {@link FlatReader#BATCH} values at most. */
    void read(@Nullable Object[] out, int count) throws IOException {
        for (int done = 0; done < count; ) {
            if (leftInPage == 0) {
                openPage();
            }
            int part = Math.min(count - done, leftInPage);
            if (onlyNulls) {
                Arrays.fill(out, done, done + part, null);
            } else if (levels == null) {
                values.read(out, done, part);
            } else {
                readWithNulls(levels, out, done, part);
            }
            leftInPage -= part;
            done += part;
        }
    }

    /** Reads the values to the front, and then moves them to their places. */
    private void readWithNulls(RunReader definitions, @Nullable Object[] out, int from, int count) {
        definitions.read(present, count);
        int left = 0;
        for (int i = 0; i < count; i++) {
            left += present[i];
        }
        values.read(out, from, left);
        for (int i = count - 1; i >= left; i--) {
            out[from + i] = present[i] == 0 ? null : out[from + --left];
        }
    }

    private Object next(ValuesReader reader) {
        return switch (type) {
            case FLAG -> reader.readBoolean();
            case INT -> reader.readInteger();
            case LONG -> reader.readLong();
            case TIME -> FlatType.time(reader.readLong());
            case DOUBLE -> reader.readDouble();
            case TEXT -> StringData.fromBytes(reader.readBytes().getBytes());
        };
    }

    private void openPage() throws IOException {
        DataPage page = pages.readPage();
        leftInPage = page.getValueCount();
        if (page instanceof DataPageV2 second) {
            onlyNulls = second.getNullCount() == leftInPage;
            levels = second.getNullCount() > 0 ? new RunReader(bufferOf(second.getDefinitionLevels()), 1) : null;
            values = onlyNulls ? values : open(second.getDataEncoding(), bufferOf(second.getData()));
            return;
        }
        DataPageV1 first = (DataPageV1) page;
        boolean optional = column.getMaxDefinitionLevel() > 0;
        if (optional && first.getDlEncoding() != Encoding.RLE) {
            throw new IOException("the nulls of " + column + " have the obsolete encoding " + first.getDlEncoding());
        }
        ByteBuffer in = bufferOf(first.getBytes());
        levels = optional ? RunReader.counted(in, 1) : null;
        onlyNulls = !in.hasRemaining();
        values = onlyNulls ? values : open(first.getValueEncoding(), in);
    }

    private static ByteBuffer bufferOf(BytesInput bytes) throws IOException {
        return bytes.toInputStream().slice((int) bytes.size()).slice().order(ByteOrder.LITTLE_ENDIAN);
    }

    /** Parquet's own readers take several calls for a value, so the most common encodings go without them. */
    private Values open(Encoding encoding, ByteBuffer in) throws IOException {
        if (encoding.usesDictionary()) {
            return lookedUp(new RunReader(in, in.get()), entries);
        }
        if (encoding == Encoding.RLE && type == FlatType.FLAG) {
            return lookedUp(RunReader.counted(in, 1), FLAGS);
        }
        if (encoding == Encoding.PLAIN && type == FlatType.DOUBLE) {
            return (out, from, count) -> {
                for (int i = from; i < from + count; i++) {
                    out[i] = in.getDouble();
                }
            };
        }
        if (encoding == Encoding.PLAIN && (type == FlatType.LONG || type == FlatType.TIME)) {
            return (out, from, count) -> {
                for (int i = from; i < from + count; i++) {
                    out[i] = type == FlatType.TIME ? FlatType.time(in.getLong()) : (Object) in.getLong();
                }
            };
        }
        ValuesReader reader = encoding.getValuesReader(column, ValuesType.VALUES);
        reader.initFromPage(leftInPage, ByteBufferInputStream.wrap(in.slice()));
        return (out, from, count) -> {
            for (int i = from; i < from + count; i++) {
                out[i] = next(reader);
            }
        };
    }

    private Values lookedUp(RunReader runs, Object[] table) {
        return (out, from, count) -> {
            runs.read(numbers, count);
            for (int i = 0; i < count; i++) {
                out[from + i] = table[numbers[i]];
            }
        };
    }
}
