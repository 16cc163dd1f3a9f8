package io.tarn.flink.parquet;

import java.io.IOException;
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
    private final FlatType type;
    private final ColumnDescriptor column;
    private final PageReader pages;
    private final @Nullable Dictionary dictionary;
    private final Object[] entries;
    private @Nullable ValuesReader values;
    private @Nullable ValuesReader levels;
    private boolean indirect;
    private int leftInPage;

    ColumnDecoder(FlatType type, ColumnDescriptor column, PageReader pages) {
        this.type = type;
        this.column = column;
        this.pages = pages;
        Dictionary found = ParquetUtil.readDictionary(column, pages);
        dictionary = found;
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

    void read(@Nullable Object[] out, int count) throws IOException {
        for (int done = 0; done < count; ) {
            if (leftInPage == 0) {
                openPage();
            }
            int end = done + Math.min(count - done, leftInPage);
            leftInPage -= end - done;
            ValuesReader reader = values;
            if (reader == null) {
                Arrays.fill(out, done, end, null);
            } else {
                for (int i = done; i < end; i++) {
                    out[i] = levels != null && levels.readInteger() == 0
                            ? null
                            : indirect ? entries[reader.readValueDictionaryId()] : next(reader);
                }
            }
            done = end;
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
        levels = null;
        values = null;
        if (page instanceof DataPageV1 first) {
            ByteBufferInputStream in = first.getBytes().toInputStream();
            openLevels(first.getDlEncoding(), in);
            openValues(first.getValueEncoding(), in);
        } else if (page instanceof DataPageV2 second && second.getNullCount() < leftInPage) {
            if (second.getNullCount() > 0) {
                // The first version has their length in front, and the reader expects that.
                BytesInput present = second.getDefinitionLevels();
                openLevels(
                        Encoding.RLE,
                        BytesInput.concat(BytesInput.fromInt((int) present.size()), present)
                                .toInputStream());
            }
            openValues(second.getDataEncoding(), second.getData().toInputStream());
        }
    }

    private void openLevels(Encoding encoding, ByteBufferInputStream in) throws IOException {
        if (column.getMaxDefinitionLevel() > 0) {
            levels = encoding.getValuesReader(column, ValuesType.DEFINITION_LEVEL);
            levels.initFromPage(leftInPage, in);
        }
    }

    private void openValues(Encoding encoding, ByteBufferInputStream in) throws IOException {
        indirect = encoding.usesDictionary();
        values = indirect
                ? encoding.getDictionaryBasedValuesReader(column, ValuesType.VALUES, dictionary)
                : encoding.getValuesReader(column, ValuesType.VALUES);
        values.initFromPage(leftInPage, in);
    }
}
