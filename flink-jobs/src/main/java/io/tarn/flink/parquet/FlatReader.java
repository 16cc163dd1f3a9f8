package io.tarn.flink.parquet;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.function.LongPredicate;
import java.util.function.Predicate;
import org.apache.flink.table.data.GenericRowData;
import org.apache.flink.table.data.RowData;
import org.apache.iceberg.MetadataColumns;
import org.apache.iceberg.Schema;
import org.apache.iceberg.expressions.Expression;
import org.apache.iceberg.io.CloseableIterator;
import org.apache.iceberg.io.InputFile;
import org.apache.iceberg.parquet.ParquetMetricsRowGroupFilter;
import org.apache.iceberg.parquet.ParquetSchemaUtil;
import org.apache.iceberg.shaded.org.apache.parquet.column.ColumnDescriptor;
import org.apache.iceberg.shaded.org.apache.parquet.column.page.PageReadStore;
import org.apache.iceberg.shaded.org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.iceberg.shaded.org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.iceberg.shaded.org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.iceberg.shaded.org.apache.parquet.schema.MessageType;
import org.apache.iceberg.types.Types;
import org.jspecify.annotations.Nullable;

/** Reads one file. The row that it gives is always the same object; its values never change. */
public final class FlatReader implements CloseableIterator<RowData> {
    static final int BATCH = 512;

    private final ParquetFileReader file;
    private final List<ColumnDescriptor> descriptors;
    private final List<FlatType> types;
    private final Predicate<BlockMetaData> isWanted;
    private final LongPredicate isDeleted;
    private final GenericRowData row;
    private final @Nullable Object[][] batch;
    private final List<ColumnDecoder> decoders = new ArrayList<>();
    private int nextGroup;
    private long leftInGroup;
    private long position;
    private int batchSize;
    private int index;

    private FlatReader(
            ParquetFileReader file,
            Schema columns,
            List<ColumnDescriptor> descriptors,
            Predicate<BlockMetaData> isWanted,
            LongPredicate isDeleted) {
        this.file = file;
        this.descriptors = descriptors;
        this.isWanted = isWanted;
        this.isDeleted = isDeleted;
        types = columns.columns().stream()
                .map(column -> FlatType.of(column.type()).orElseThrow())
                .toList();
        row = new GenericRowData(types.size());
        batch = new Object[descriptors.size()][BATCH];
        file.setRequestedSchema(descriptors);
    }

    /**
     * Empty unless the columns are flat, and are stored with their types and in zstd. The last may be the row's position.
     *
     * @param filter skips the row groups that cannot match it
     * @param isDeleted by position
     */
    public static Optional<FlatReader> open(
            InputFile input, Schema table, Schema columns, Expression filter, LongPredicate isDeleted)
            throws IOException {
        if (!FlatWriter.canWrite(columns)) {
            return Optional.empty();
        }
        List<Types.NestedField> fields = new ArrayList<>(columns.columns());
        fields.remove(MetadataColumns.ROW_POSITION);
        MessageType expected = ParquetSchemaUtil.convert(new Schema(fields), "table");
        ParquetFileReader file = ParquetFiles.open(input);
        MessageType stored = file.getFileMetaData().getSchema();
        boolean plain = stored.getFields().containsAll(expected.getFields())
                && file.getRowGroups().stream()
                        .flatMap(group -> group.getColumns().stream())
                        .allMatch(chunk -> chunk.getCodec() == CompressionCodecName.ZSTD);
        if (!plain) {
            file.close();
            return Optional.empty();
        }
        ParquetMetricsRowGroupFilter groups = new ParquetMetricsRowGroupFilter(table, filter);
        return Optional.of(new FlatReader(
                file, columns, expected.getColumns(), group -> groups.shouldRead(stored, group), isDeleted));
    }

    @Override
    public boolean hasNext() {
        try {
            while (index < batchSize || fill()) {
                if (!isDeleted.test(position)) {
                    return true;
                }
                index++;
                position++;
            }
            return false;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private boolean fill() throws IOException {
        while (leftInGroup == 0) {
            if (nextGroup == file.getRowGroups().size()) {
                return false;
            }
            BlockMetaData group = file.getRowGroups().get(nextGroup++);
            if (group.getRowCount() == 0 || !isWanted.test(group)) {
                position += group.getRowCount();
                continue;
            }
            PageReadStore pages = file.readRowGroup(nextGroup - 1);
            decoders.clear();
            for (int i = 0; i < batch.length; i++) {
                decoders.add(
                        new ColumnDecoder(types.get(i), descriptors.get(i), pages.getPageReader(descriptors.get(i))));
            }
            leftInGroup = group.getRowCount();
        }
        batchSize = (int) Math.min(BATCH, leftInGroup);
        leftInGroup -= batchSize;
        index = 0;
        for (int i = 0; i < batch.length; i++) {
            decoders.get(i).read(batch[i], batchSize);
        }
        return true;
    }

    @Override
    public RowData next() {
        if (!hasNext()) {
            throw new NoSuchElementException();
        }
        for (int i = 0; i < batch.length; i++) {
            row.setField(i, batch[i][index]);
        }
        if (row.getArity() > batch.length) {
            row.setField(batch.length, position);
        }
        index++;
        position++;
        return row;
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}
