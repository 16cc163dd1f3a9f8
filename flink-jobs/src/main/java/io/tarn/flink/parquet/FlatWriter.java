package io.tarn.flink.parquet;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.flink.table.data.GenericRowData;
import org.apache.flink.table.data.RowData;
import org.apache.iceberg.Metrics;
import org.apache.iceberg.MetricsConfig;
import org.apache.iceberg.Schema;
import org.apache.iceberg.Table;
import org.apache.iceberg.io.FileAppender;
import org.apache.iceberg.io.OutputFile;
import org.apache.iceberg.parquet.ParquetSchemaUtil;
import org.apache.iceberg.parquet.ParquetUtil;
import org.apache.iceberg.shaded.org.apache.parquet.column.ColumnDescriptor;
import org.apache.iceberg.shaded.org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.iceberg.shaded.org.apache.parquet.schema.MessageType;
import org.apache.iceberg.types.Types;

/** Writes one file. It keeps the rows' values for a while, so those must not change; the row itself may. */
public final class FlatWriter implements FileAppender<RowData> {
    /** A row group is the least that Trino can skip. */
    public static final int ROW_GROUP_BYTES = 2 << 20;

    /** zstd finds repeats only within a page. */
    private static final int PAGE_ROWS = 1 << 17;

    private static final int MAX_GROUP_ROWS = 16 * PAGE_ROWS;
    private static final int ROWS_PER_CHECK = 256;

    private final MetricsConfig metricsConfig;
    private final ParquetFileWriter file;
    private final ColumnEncoder[] columns;
    private int pageRows;
    private int groupRows;
    private long rows;
    private long length;
    private boolean closed;

    public FlatWriter(Table table, OutputFile out) throws IOException {
        metricsConfig = MetricsConfig.forTable(table);
        MessageType type = ParquetSchemaUtil.convert(table.schema(), "table");
        columns = new ColumnEncoder[type.getFieldCount()];
        Arrays.setAll(
                columns,
                i -> encoder(table.schema().columns().get(i), type.getColumns().get(i)));
        file = new ParquetFileWriter(
                ParquetFiles.of(out),
                type,
                ParquetFileWriter.Mode.CREATE,
                ROW_GROUP_BYTES,
                0,
                64,
                Integer.MAX_VALUE,
                true);
        file.start();
    }

    public static boolean canWrite(Schema schema) {
        return schema.columns().stream()
                .allMatch(column -> FlatType.of(column.type()).isPresent());
    }

    private static ColumnEncoder encoder(Types.NestedField field, ColumnDescriptor column) {
        return switch (FlatType.of(field.type()).orElseThrow()) {
            case FLAG -> new FlagEncoder(column);
            case DOUBLE -> new DoubleEncoder(column, field.fieldId());
            case TIME -> field.isRequired() ? new TimeEncoder(column) : new DictionaryEncoder(column);
            case INT, LONG, TEXT -> new DictionaryEncoder(column);
        };
    }

    /** Takes only a {@link GenericRowData}. */
    @Override
    public void add(RowData row) {
        GenericRowData fields = (GenericRowData) row;
        for (int i = 0; i < columns.length; i++) {
            columns[i].add(fields.getField(i));
        }
        if (++pageRows % ROWS_PER_CHECK == 0) {
            try {
                boolean full = Stream.of(columns).anyMatch(ColumnEncoder::isFull);
                if (full || pageRows == PAGE_ROWS) {
                    endPage(full);
                }
            } catch (IOException e) {
                throw new UncheckedIOException(e);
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

    /** Until it is closed, that of its whole row groups. */
    @Override
    public long length() {
        return length;
    }

    @Override
    public Metrics metrics() {
        return ParquetUtil.footerMetrics(
                file.getFooter(),
                Stream.of(columns).filter(DoubleEncoder.class::isInstance).map(column -> ((DoubleEncoder) column)
                        .metrics(rows)),
                metricsConfig);
    }

    @Override
    public List<Long> splitOffsets() {
        return ParquetUtil.getSplitOffsets(file.getFooter());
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
