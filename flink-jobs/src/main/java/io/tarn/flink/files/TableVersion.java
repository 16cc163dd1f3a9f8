package io.tarn.flink.files;

import io.tarn.flink.parquet.FlatReader;
import io.tarn.iceberg.catalog.Lakehouse;
import io.tarn.iceberg.tables.FileTimes;
import io.tarn.iceberg.tables.TableDefinition;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.LongPredicate;
import org.apache.flink.table.data.RowData;
import org.apache.iceberg.BaseCombinedScanTask;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.FileContent;
import org.apache.iceberg.FileFormat;
import org.apache.iceberg.FileScanTask;
import org.apache.iceberg.HasTableOperations;
import org.apache.iceberg.Schema;
import org.apache.iceberg.Snapshot;
import org.apache.iceberg.Table;
import org.apache.iceberg.TableMetadata;
import org.apache.iceberg.data.BaseDeleteLoader;
import org.apache.iceberg.encryption.InputFilesDecryptor;
import org.apache.iceberg.expressions.Expression;
import org.apache.iceberg.expressions.Expressions;
import org.apache.iceberg.flink.source.RowDataFileScanTaskReader;
import org.apache.iceberg.io.CloseableIterable;
import org.apache.iceberg.io.CloseableIterator;
import org.jspecify.annotations.Nullable;

/** A table as it was at one moment, whatever is committed afterwards. */
public final class TableVersion {
    private final Table table;
    private final TableDefinition definition;
    private final @Nullable Snapshot snapshot;
    private final Map<String, String> properties;

    public TableVersion(Table table, TableDefinition definition) {
        TableMetadata metadata = ((HasTableOperations) table).operations().current();
        this.table = table;
        this.definition = definition;
        this.snapshot = metadata.currentSnapshot();
        this.properties = metadata.properties();
    }

    public static TableVersion current(Lakehouse lakehouse, TableDefinition definition) {
        return new TableVersion(lakehouse.load(definition), definition);
    }

    /** For writing files and committing. It moves on. */
    public Table table() {
        return table;
    }

    public TableDefinition definition() {
        return definition;
    }

    public Map<String, String> properties() {
        return properties;
    }

    public String uuid() {
        return table.uuid().toString();
    }

    public long sequenceNumber() {
        return snapshot == null ? 0 : snapshot.sequenceNumber();
    }

    public Optional<Long> snapshotId() {
        return Optional.ofNullable(snapshot).map(Snapshot::snapshotId);
    }

    public List<StoredFile> files() throws IOException {
        return files(Expressions.alwaysTrue());
    }

    /** The files that may hold such rows. Reading one skips the row groups that cannot, and filters no further. */
    public List<StoredFile> files(Expression rows) throws IOException {
        List<StoredFile> files = new ArrayList<>();
        if (snapshot != null) {
            try (CloseableIterable<FileScanTask> tasks = table.newScan()
                    .useSnapshot(snapshot.snapshotId())
                    .filter(rows)
                    .includeColumnStats(List.of(definition.timeColumn()))
                    .planFiles()) {
                tasks.forEach(task -> files.add(new StoredFile(
                        task, FileTimes.of(task.file(), table.schema(), definition), isSorted(task.file()))));
            }
        }
        return files;
    }

    private boolean isSorted(DataFile file) {
        return file.specId() == table.spec().specId()
                && Objects.equals(file.sortOrderId(), table.sortOrder().orderId());
    }

    /** Leaves out deleted rows. A row is valid only until the next is asked for. */
    public CloseableIterator<RowData> read(StoredFile file, Schema columns) throws IOException {
        Optional<FlatReader> quick = readFlat(file.task(), columns);
        if (quick.isPresent()) {
            return quick.get();
        }
        return new RowDataFileScanTaskReader(table.schema(), columns, null, true, List.of())
                .open(
                        file.task(),
                        new InputFilesDecryptor(new BaseCombinedScanTask(file.task()), table.io(), table.encryption()));
    }

    private Optional<FlatReader> readFlat(FileScanTask task, Schema columns) throws IOException {
        if (task.file().format() != FileFormat.PARQUET
                || task.file().keyMetadata() != null
                || task.deletes().stream().anyMatch(deletes -> deletes.content() != FileContent.POSITION_DELETES)) {
            return Optional.empty();
        }
        LongPredicate isDeleted = task.deletes().isEmpty()
                ? position -> false
                : new BaseDeleteLoader(deletes -> table.io().newInputFile(deletes))
                        .loadPositionDeletes(task.deletes(), task.file().location())::isDeleted;
        return FlatReader.open(
                table.io().newInputFile(task.file()), table.schema(), columns, task.residual(), isDeleted);
    }
}
