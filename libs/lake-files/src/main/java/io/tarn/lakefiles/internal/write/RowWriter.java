package io.tarn.lakefiles.internal.write;

import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.format.Util;
import org.apache.parquet.format.converter.ParquetMetadataConverter;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;
import org.jspecify.annotations.Nullable;

/** Writes one file, with page checksums and page indexes. It keeps the rows' values for a while, so those must not change. */
public final class RowWriter implements Closeable {
    /** A row group is the least that Trino can skip. */
    public static final int ROW_GROUP_BYTES = 2 << 20;

    /** zstd finds repeats only within a page. */
    private static final int PAGE_ROWS = 1 << 17;

    private static final int MAX_GROUP_ROWS = 16 * PAGE_ROWS;
    private static final int ROWS_PER_CHECK = 256;

    /** A column. Readers find it by its id. */
    public record Field(int id, String name, ColumnType type, boolean required) {}

    private final ParquetFileWriter file;
    private final ColumnEncoder[] columns;
    private int pageRows;
    private int groupRows;
    private long rows;
    private long length;
    private boolean closed;

    /** Closing this closes the stream. */
    public RowWriter(List<Field> fields, ValueClasses classes, OutputStream out) throws IOException {
        MessageType type = new MessageType(
                "table", fields.stream().<Type>map(RowWriter::typeOf).toList());
        columns = new ColumnEncoder[fields.size()];
        Arrays.setAll(columns, i -> encoder(fields.get(i), type.getColumns().get(i), classes));
        file = new ParquetFileWriter(
                new StreamFile(out),
                type,
                ParquetFileWriter.Mode.CREATE,
                ROW_GROUP_BYTES,
                0,
                64,
                Integer.MAX_VALUE,
                true);
        file.start();
    }

    private static PrimitiveType typeOf(Field field) {
        Type.Repetition repetition = field.required ? Type.Repetition.REQUIRED : Type.Repetition.OPTIONAL;
        Types.PrimitiveBuilder<PrimitiveType> type =
                switch (field.type) {
                    case FLAG -> Types.primitive(PrimitiveTypeName.BOOLEAN, repetition);
                    case INT -> Types.primitive(PrimitiveTypeName.INT32, repetition);
                    case DATE ->
                        Types.primitive(PrimitiveTypeName.INT32, repetition).as(LogicalTypeAnnotation.dateType());
                    case LONG -> Types.primitive(PrimitiveTypeName.INT64, repetition);
                    case TIME ->
                        Types.primitive(PrimitiveTypeName.INT64, repetition)
                                .as(LogicalTypeAnnotation.timestampType(true, LogicalTypeAnnotation.TimeUnit.MICROS));
                    case DOUBLE -> Types.primitive(PrimitiveTypeName.DOUBLE, repetition);
                    case TEXT ->
                        Types.primitive(PrimitiveTypeName.BINARY, repetition).as(LogicalTypeAnnotation.stringType());
                };
        return type.id(field.id).named(field.name);
    }

    private static ColumnEncoder encoder(Field field, ColumnDescriptor column, ValueClasses classes) {
        return switch (field.type) {
            case FLAG -> new FlagEncoder(column);
            case DOUBLE -> new DoubleEncoder(column);
            case TIME ->
                field.required ? new TimeEncoder(column, classes) : new DictionaryEncoder(column, field.type, classes);
            case INT, DATE, LONG, TEXT -> new DictionaryEncoder(column, field.type, classes);
        };
    }

    /** The function gives each field by its position: a box of a primitive, one of the {@link ValueClasses}, or null. */
    public void add(IntFunction<@Nullable Object> row) throws IOException {
        for (int i = 0; i < columns.length; i++) {
            columns[i].add(row.apply(i));
        }
        if (++pageRows % ROWS_PER_CHECK == 0) {
            boolean full = Stream.of(columns).anyMatch(ColumnEncoder::isFull);
            if (full || pageRows == PAGE_ROWS) {
                endPage(full);
            }
        }
    }

    private void endPage(boolean endsGroup) throws IOException {
        long bytes = 0;
        for (ColumnEncoder column : columns) {
            if (pageRows > 0) {
                column.endPage();
            }
            bytes += column.bytes();
        }
        groupRows += pageRows;
        pageRows = 0;
        if (groupRows > 0 && (endsGroup || bytes >= ROW_GROUP_BYTES || groupRows >= MAX_GROUP_ROWS)) {
            file.startBlock(groupRows);
            for (ColumnEncoder column : columns) {
                column.endRowGroup(file, groupRows);
            }
            file.endBlock();
            rows += groupRows;
            groupRows = 0;
            length = file.getPos();
        }
    }

    /** In bytes. Until the file is closed, it counts whole row groups only, as {@link #rows} does. */
    public long length() {
        return length;
    }

    public long rows() {
        return rows;
    }

    /** For the column of doubles at this position. */
    public DoubleStatistics statistics(int position) {
        return ((DoubleEncoder) columns[position]).statistics();
    }

    /** The closed file's footer, in Thrift. */
    public byte[] footer() throws IOException {
        ByteArrayOutputStream footer = new ByteArrayOutputStream();
        Util.writeFileMetaData(
                new ParquetMetadataConverter(Integer.MAX_VALUE)
                        .toParquetMetadata(ParquetFileWriter.CURRENT_VERSION, file.getFooter()),
                footer);
        return footer.toByteArray();
    }

    @Override
    public void close() throws IOException {
        if (!closed) {
            closed = true;
            endPage(true);
            file.end(Map.of());
            length = file.getPos();
        }
    }
}
