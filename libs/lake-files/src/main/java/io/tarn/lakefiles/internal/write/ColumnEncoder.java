package io.tarn.lakefiles.internal.write;

import com.github.luben.zstd.Zstd;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.statistics.Statistics;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.jspecify.annotations.Nullable;

/** Turns one column's values into compressed pages, and holds those until its row group ends. */
abstract class ColumnEncoder {
    private static final int ZSTD_LEVEL = 3;

    /** A page's values. */
    record Body(Encoding encoding, BytesInput compressed, int plainBytes) {
        static Body of(Encoding encoding, byte[] plain) {
            return new Body(encoding, BytesInput.from(Zstd.compress(plain, ZSTD_LEVEL)), plain.length);
        }
    }

    private record Page(int rows, int nulls, BytesInput levels, Body body, Statistics<?> statistics) {}

    private final ColumnDescriptor column;
    private final List<Page> pages = new ArrayList<>();
    private final Runs levels = new Runs();
    private int rows;
    private int nulls;
    private long bytes;

    ColumnEncoder(ColumnDescriptor column) {
        this.column = column;
    }

    abstract void addValue(Object value);

    /** Gives the values since the last page, and notes their bounds. */
    abstract Body takeValues(Statistics<?> statistics) throws IOException;

    /** Whether the row group should end, because of what this holds beside its pages. */
    boolean isFull() {
        return false;
    }

    Optional<DictionaryPage> takeDictionary() throws IOException {
        return Optional.empty();
    }

    final void add(@Nullable Object value) {
        rows++;
        levels.add(value == null ? 0 : 1);
        if (value != null) {
            addValue(value);
        } else if (column.getMaxDefinitionLevel() > 0) {
            nulls++;
        } else {
            throw new IllegalArgumentException("a row has no " + column);
        }
    }

    final void endPage() throws IOException {
        Statistics<?> statistics = Statistics.createStats(column.getPrimitiveType());
        Body body = takeValues(statistics);
        statistics.incrementNumNulls(nulls);
        byte[] encoded = levels.take(1);
        BytesInput present = column.getMaxDefinitionLevel() > 0 ? BytesInput.from(encoded) : BytesInput.empty();
        pages.add(new Page(rows, nulls, present, body, statistics));
        bytes += present.size() + body.compressed.size();
        rows = 0;
        nulls = 0;
    }

    /** Of the pages that it holds. */
    final long bytes() {
        return bytes;
    }

    final void endRowGroup(ParquetFileWriter file, long groupRows) throws IOException {
        file.startColumn(column, groupRows, CompressionCodecName.ZSTD);
        Optional<DictionaryPage> dictionary = takeDictionary();
        if (dictionary.isPresent()) {
            file.writeDictionaryPage(dictionary.get());
        }
        for (Page page : pages) {
            file.writeDataPageV2(
                    page.rows,
                    page.nulls,
                    page.rows,
                    BytesInput.empty(),
                    page.levels,
                    page.body.encoding,
                    page.body.compressed,
                    true,
                    page.body.plainBytes,
                    page.statistics);
        }
        file.endColumn();
        pages.clear();
        bytes = 0;
    }
}
