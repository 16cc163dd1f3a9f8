package io.tarn.flink.files;

import io.tarn.flink.parquet.FlatWriter;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.flink.table.data.GenericRowData;
import org.apache.flink.table.data.RowData;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.DataFiles;
import org.apache.iceberg.FileFormat;
import org.apache.iceberg.PartitionKey;
import org.apache.iceberg.Table;
import org.apache.iceberg.TableProperties;
import org.apache.iceberg.flink.sink.FlinkFileWriterFactory;
import org.apache.iceberg.io.FileWriterFactory;
import org.apache.iceberg.io.OutputFileFactory;
import org.apache.iceberg.io.RollingDataWriter;
import org.jspecify.annotations.Nullable;

/** Writes rows, which come by partition and then in the table's order, as sorted files. */
public final class PartitionWriter implements Consumer<RowData>, Closeable {
    public static final long TARGET_FILE_BYTES = 256L << 20;

    private static final int MAX_SPLITS = 16;

    private final Table table;
    private final RowLayout layout;
    private final FileWriterFactory<RowData> writers;
    private final OutputFileFactory names;
    private final List<DataFile> files = new ArrayList<>();
    private @Nullable RollingDataWriter<RowData> writer;
    private int partition;

    public PartitionWriter(Table table, RowLayout layout) {
        this.table = table;
        this.layout = layout;
        this.writers = FlatWriter.canWrite(table.schema())
                ? new FlatWriters(table)
                : new FlinkFileWriterFactory.Builder(table)
                        .dataFileFormat(FileFormat.PARQUET)
                        .dataSchema(table.schema())
                        .dataFlinkType(layout.type())
                        .dataSortOrder(table.sortOrder())
                        .writerProperties(Map.of(
                                TableProperties.PARQUET_ROW_GROUP_SIZE_BYTES,
                                table.properties()
                                        .getOrDefault(
                                                TableProperties.PARQUET_ROW_GROUP_SIZE_BYTES,
                                                Integer.toString(FlatWriter.ROW_GROUP_BYTES))))
                        .build();
        this.names = OutputFileFactory.builderFor(table, 0, 0)
                .format(FileFormat.PARQUET)
                .build();
    }

    @Override
    public void accept(RowData row) {
        if (writer == null || layout.partition(row) != partition) {
            close();
            partition = layout.partition(row);
            PartitionKey key = new PartitionKey(table.spec(), table.schema());
            key.set(0, partition);
            writer = new RollingDataWriter<>(writers, names, table.io(), TARGET_FILE_BYTES, table.spec(), key);
        }
        writer.write(row instanceof GenericRowData ? row : layout.toGeneric(layout.toBinary(row)));
    }

    /** The files that are complete. */
    public List<DataFile> files() {
        return files;
    }

    /** Completes the open file. Another row begins a new one. */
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
            closing.result()
                    .dataFiles()
                    .forEach(file -> files.add(DataFiles.builder(table.spec())
                            .copy(file)
                            .withSplitOffsets(fewSplits(file.splitOffsets()))
                            .build()));
        }
    }

    /** Trino makes a task of each offset, and each task reads the whole footer, so a task for each row group costs their number squared. */
    static List<Long> fewSplits(List<Long> rowGroups) {
        int stride = (rowGroups.size() + MAX_SPLITS - 1) / MAX_SPLITS;
        return IntStream.range(0, rowGroups.size())
                .filter(i -> i % stride == 0)
                .mapToObj(rowGroups::get)
                .toList();
    }
}
