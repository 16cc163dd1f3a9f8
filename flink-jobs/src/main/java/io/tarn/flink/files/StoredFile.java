package io.tarn.flink.files;

import io.tarn.iceberg.tables.FileTimes;
import org.apache.iceberg.DeleteFile;
import org.apache.iceberg.FileScanTask;

/**
 * A live data file, with the deletes that apply to it.
 *
 * @param sorted whether it holds one partition in the table's order, as the ingest job's files do not
 */
public record StoredFile(FileScanTask task, FileTimes times, boolean sorted) {
    /** Of the newest commit that any of its rows came with. A rewrite keeps it. */
    public long sequenceNumber() {
        return task.file().dataSequenceNumber();
    }

    /** Only for a sorted file. */
    public int partition() {
        return task.partition().get(0, Integer.class);
    }

    public long bytes() {
        return task.length();
    }

    public long deletedRows() {
        return task.deletes().stream().mapToLong(DeleteFile::recordCount).sum();
    }

    public long liveRows() {
        return Math.max(0, task.file().recordCount() - deletedRows());
    }
}
