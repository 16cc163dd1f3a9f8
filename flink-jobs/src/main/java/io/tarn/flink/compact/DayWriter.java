package io.tarn.flink.compact;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.flink.table.data.RowData;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.FileFormat;
import org.apache.iceberg.PartitionKey;
import org.apache.iceberg.Table;
import org.apache.iceberg.TableProperties;
import org.apache.iceberg.flink.RowDataWrapper;
import org.apache.iceberg.flink.sink.FlinkFileWriterFactory;
import org.apache.iceberg.io.FileWriterFactory;
import org.apache.iceberg.io.OutputFileFactory;
import org.apache.iceberg.io.RollingDataWriter;
import org.jspecify.annotations.Nullable;

/** Writes rows, which come in order of their day, as files of the table's daily partitions. */
final class DayWriter implements Consumer<RowData>, Closeable {
    static final long TARGET_FILE_BYTES = 256L << 20;

    /** A row group is the least that Trino can skip. */
    private static final int ROW_GROUP_BYTES = 2 << 20;

    private final Table table;
    private final RowLayout layout;
    private final FileWriterFactory<RowData> writers;
    private final OutputFileFactory names;
    private final List<DataFile> files = new ArrayList<>();
    private @Nullable RollingDataWriter<RowData> writer;
    private int day;

    DayWriter(Table table, RowLayout layout) {
        this.table = table;
        this.layout = layout;
        this.writers = new FlinkFileWriterFactory.Builder(table)
                .dataFileFormat(FileFormat.PARQUET)
                .dataSchema(table.schema())
                .dataFlinkType(layout.type())
                .dataSortOrder(table.sortOrder())
                .writerProperties(
                        Map.of(TableProperties.PARQUET_ROW_GROUP_SIZE_BYTES, Integer.toString(ROW_GROUP_BYTES)))
                .build();
        this.names = OutputFileFactory.builderFor(table, 0, 0)
                .format(FileFormat.PARQUET)
                .build();
    }

    @Override
    public void accept(RowData row) {
        if (writer == null || layout.day(row) != day) {
            close();
            day = layout.day(row);
            PartitionKey partition = new PartitionKey(table.spec(), table.schema());
            partition.partition(new RowDataWrapper(layout.type(), table.schema().asStruct()).wrap(row));
            writer = new RollingDataWriter<>(writers, names, table.io(), TARGET_FILE_BYTES, table.spec(), partition);
        }
        writer.write(row);
    }

    /** The files that are complete. */
    List<DataFile> files() {
        return files;
    }

    @Override
    public void close() {
        RollingDataWriter<RowData> closing = writer;
        writer = null;
        if (closing != null) {
            try {
                closing.close();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
            files.addAll(closing.result().dataFiles());
        }
    }
}
