package io.tarn.flink.parquet;

import io.tarn.lakefiles.internal.write.ColumnType;
import io.tarn.lakefiles.internal.write.DoubleStatistics;
import io.tarn.lakefiles.internal.write.RowWriter;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.flink.table.data.GenericRowData;
import org.apache.flink.table.data.RowData;
import org.apache.iceberg.FieldMetrics;
import org.apache.iceberg.Metrics;
import org.apache.iceberg.MetricsConfig;
import org.apache.iceberg.Schema;
import org.apache.iceberg.Table;
import org.apache.iceberg.io.FileAppender;
import org.apache.iceberg.io.OutputFile;
import org.apache.iceberg.parquet.ParquetUtil;
import org.apache.iceberg.shaded.org.apache.parquet.format.Util;
import org.apache.iceberg.shaded.org.apache.parquet.format.converter.ParquetMetadataConverter;
import org.apache.iceberg.shaded.org.apache.parquet.hadoop.metadata.ParquetMetadata;
import org.apache.iceberg.types.Types;

/**
 * Writes Flink's rows to one file of an Iceberg table. It keeps the rows' values for a while, so those must not change;
 * the row itself may.
 */
public final class FlatWriter implements FileAppender<RowData> {
    /** A row group is the least that Trino can skip. */
    public static final int ROW_GROUP_BYTES = RowWriter.ROW_GROUP_BYTES;

    private final MetricsConfig metricsConfig;
    private final List<RowWriter.Field> fields;
    private final RowWriter file;

    public FlatWriter(Table table, OutputFile out) throws IOException {
        metricsConfig = MetricsConfig.forTable(table);
        fields = table.schema().columns().stream()
                .map(column -> new RowWriter.Field(
                        column.fieldId(),
                        column.name(),
                        FlinkValues.typeOf(column.type()).orElseThrow(),
                        column.isRequired()))
                .toList();
        file = new RowWriter(fields, new FlinkValues(), out.create());
    }

    public static boolean canWrite(Schema schema) {
        return schema.columns().stream()
                .allMatch(column -> FlinkValues.typeOf(column.type()).isPresent());
    }

    /** A footer as Iceberg's own copy of Parquet has it. */
    static ParquetMetadata parse(byte[] footer) throws IOException {
        return new ParquetMetadataConverter()
                .fromParquetMetadata(Util.readFileMetaData(new ByteArrayInputStream(footer)));
    }

    /** Takes only a {@link GenericRowData}. */
    @Override
    public void add(RowData row) {
        try {
            file.add(((GenericRowData) row)::getField);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Until it is closed, that of its whole row groups. */
    @Override
    public long length() {
        return file.length();
    }

    @Override
    public Metrics metrics() {
        return ParquetUtil.footerMetrics(
                footer(),
                IntStream.range(0, fields.size())
                        .filter(position -> fields.get(position).type() == ColumnType.DOUBLE)
                        .mapToObj(this::metricsOfDoubles),
                metricsConfig);
    }

    private FieldMetrics<?> metricsOfDoubles(int position) {
        DoubleStatistics found = file.statistics(position);
        int id = fields.get(position).id();
        long nulls = file.rows() - found.values();
        return found.nans() == found.values()
                ? new FieldMetrics<Double>(id, file.rows(), nulls, found.nans())
                : new FieldMetrics<>(
                        id, file.rows(), nulls, found.nans(), found.lowest(), found.highest(), Types.DoubleType.get());
    }

    @Override
    public List<Long> splitOffsets() {
        return ParquetUtil.getSplitOffsets(footer());
    }

    private ParquetMetadata footer() {
        try {
            return parse(file.footer());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}
