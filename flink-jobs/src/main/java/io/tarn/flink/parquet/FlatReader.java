package io.tarn.flink.parquet;

import io.tarn.lakefiles.internal.read.ByteRange;
import io.tarn.lakefiles.internal.read.Column;
import io.tarn.lakefiles.internal.read.ColumnChunk;
import io.tarn.lakefiles.internal.read.FileBytes;
import io.tarn.lakefiles.internal.read.Footer;
import io.tarn.lakefiles.internal.read.RowGroup;
import io.tarn.lakefiles.internal.read.UnsupportedFileException;
import io.tarn.lakefiles.internal.write.ColumnType;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.function.LongPredicate;
import org.apache.flink.table.data.GenericRowData;
import org.apache.flink.table.data.RowData;
import org.apache.iceberg.MetadataColumns;
import org.apache.iceberg.Schema;
import org.apache.iceberg.expressions.Expression;
import org.apache.iceberg.io.CloseableIterator;
import org.apache.iceberg.io.IOUtil;
import org.apache.iceberg.io.InputFile;
import org.apache.iceberg.io.SeekableInputStream;
import org.apache.iceberg.parquet.ParquetMetricsRowGroupFilter;
import org.apache.iceberg.parquet.ParquetSchemaUtil;
import org.apache.iceberg.shaded.org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.iceberg.shaded.org.apache.parquet.hadoop.metadata.ParquetMetadata;
import org.apache.iceberg.shaded.org.apache.parquet.schema.MessageType;
import org.apache.iceberg.types.Types;
import org.jspecify.annotations.Nullable;

/** Reads one file of an Iceberg table as Flink's rows. The row that it gives is always the same object; its values never change. */
public final class FlatReader implements CloseableIterator<RowData> {
    static final int BATCH = 512;

    private final SeekableInputStream file;
    private final List<Column> stored;
    private final List<ColumnType> types;
    private final Iterator<RowGroup> groups;
    private final LongPredicate isDeleted;
    private final GenericRowData row;
    private final @Nullable Object[][] batch;
    private final List<BoxedColumn> decoders = new ArrayList<>();
    private long leftInGroup;
    private long position;
    private int batchSize;
    private int index;

    private FlatReader(
            SeekableInputStream file,
            Schema columns,
            List<Column> stored,
            List<RowGroup> groups,
            LongPredicate isDeleted) {
        this.file = file;
        this.stored = stored;
        this.groups = groups.iterator();
        this.isDeleted = isDeleted;
        types = columns.columns().stream()
                .map(column -> FlinkValues.typeOf(column.type()).orElseThrow())
                .toList();
        row = new GenericRowData(types.size());
        batch = new Object[stored.size()][BATCH];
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
        SeekableInputStream file = input.newStream();
        Optional<FlatReader> reader = Optional.empty();
        try {
            reader = open(file, input.getLength(), new ParquetMetricsRowGroupFilter(table, filter), columns, isDeleted);
            return reader;
        } catch (UnsupportedFileException e) {
            return Optional.empty();
        } finally {
            if (reader.isEmpty()) {
                file.close();
            }
        }
    }

    private static Optional<FlatReader> open(
            SeekableInputStream file,
            long length,
            ParquetMetricsRowGroupFilter filter,
            Schema columns,
            LongPredicate isDeleted)
            throws IOException {
        ByteRange place = Footer.locate(read(file, Footer.trailer(length)), length);
        FileBytes bytes = read(file, place);
        ParquetMetadata about = FlatWriter.parse(bytes.toArray(place));
        MessageType type = about.getFileMetaData().getSchema();
        List<Types.NestedField> fields = new ArrayList<>(columns.columns());
        fields.remove(MetadataColumns.ROW_POSITION);
        boolean plain = type.getFields()
                        .containsAll(ParquetSchemaUtil.convert(new Schema(fields), "table")
                                .getFields())
                && about.getBlocks().stream()
                        .flatMap(group -> group.getColumns().stream())
                        .allMatch(chunk -> chunk.getCodec() == CompressionCodecName.ZSTD);
        if (!plain) {
            return Optional.empty();
        }
        Footer footer = Footer.read(bytes, place);
        return Optional.of(new FlatReader(
                file,
                columns,
                fields.stream()
                        .map(field -> footer.column(field.fieldId()).orElseThrow())
                        .toList(),
                footer.groups().stream()
                        .filter(group -> group.rows() > 0
                                && filter.shouldRead(type, about.getBlocks().get(group.index())))
                        .toList(),
                isDeleted));
    }

    private static FileBytes read(SeekableInputStream file, ByteRange range) throws IOException {
        byte[] bytes = new byte[Math.toIntExact(range.length())];
        file.seek(range.start());
        IOUtil.readFully(file, bytes, 0, bytes.length);
        return FileBytes.of(bytes, range.start());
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
        if (leftInGroup == 0) {
            if (!groups.hasNext()) {
                return false;
            }
            RowGroup group = groups.next();
            decoders.clear();
            for (int i = 0; i < batch.length; i++) {
                ColumnChunk chunk = group.chunk(stored.get(i));
                decoders.add(new BoxedColumn(types.get(i), chunk, read(file, chunk.range())));
            }
            position = group.firstRow();
            leftInGroup = group.rows();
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
