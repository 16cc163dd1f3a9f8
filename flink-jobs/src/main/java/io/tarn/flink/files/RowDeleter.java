package io.tarn.flink.files;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import org.apache.flink.table.data.RowData;
import org.apache.iceberg.FileFormat;
import org.apache.iceberg.FileScanTask;
import org.apache.iceberg.Table;
import org.apache.iceberg.data.BaseDeleteLoader;
import org.apache.iceberg.deletes.DeleteGranularity;
import org.apache.iceberg.deletes.PositionDelete;
import org.apache.iceberg.flink.sink.FlinkFileWriterFactory;
import org.apache.iceberg.io.DeleteWriteResult;
import org.apache.iceberg.io.FanoutPositionOnlyDeleteWriter;
import org.apache.iceberg.io.OutputFileFactory;
import org.apache.iceberg.util.ContentFileUtil;

/** Marks rows of sorted files as deleted. A file's earlier marks are taken over, so it has one file of deletes at most. */
public final class RowDeleter {
    private final Map<String, StoredFile> touched = new HashMap<>();
    private final FanoutPositionOnlyDeleteWriter<RowData> writer;

    public RowDeleter(Table table) {
        BaseDeleteLoader loader = new BaseDeleteLoader(file -> table.io().newInputFile(file));
        writer = new FanoutPositionOnlyDeleteWriter<>(
                new FlinkFileWriterFactory.Builder(table)
                        .dataSchema(table.schema())
                        .deleteFileFormat(FileFormat.PARQUET)
                        .build(),
                OutputFileFactory.builderFor(table, 0, 0)
                        .format(FileFormat.PARQUET)
                        .suffix("deletes")
                        .build(),
                table.io(),
                PartitionWriter.TARGET_FILE_BYTES,
                DeleteGranularity.FILE,
                location -> loader.loadPositionDeletes(
                        requireNonNull(touched.get(location.toString())).task().deletes().stream()
                                .filter(ContentFileUtil::isFileScoped)
                                .toList(),
                        location));
    }

    public void delete(StoredFile file, long position) {
        FileScanTask task = file.task();
        touched.put(task.file().location(), file);
        writer.write(
                PositionDelete.<RowData>create().set(task.file().location(), position), task.spec(), task.partition());
    }

    public DeleteWriteResult finish() throws IOException {
        writer.close();
        return writer.result();
    }
}
