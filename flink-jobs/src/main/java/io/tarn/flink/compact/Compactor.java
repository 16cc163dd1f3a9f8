package io.tarn.flink.compact;

import io.tarn.iceberg.tables.LakeTable;
import io.tarn.iceberg.tables.TableDefinition;
import io.tarn.iceberg.tables.TableDefinitions;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.flink.table.data.RowData;
import org.apache.iceberg.BaseCombinedScanTask;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.FileScanTask;
import org.apache.iceberg.RewriteFiles;
import org.apache.iceberg.Snapshot;
import org.apache.iceberg.Table;
import org.apache.iceberg.encryption.InputFilesDecryptor;
import org.apache.iceberg.flink.source.RowDataFileScanTaskReader;
import org.apache.iceberg.io.CloseableIterable;
import org.apache.iceberg.io.CloseableIterator;

/**
 * Compacts one table. Each group of files is replaced in one commit, which fails if another has replaced any of them,
 * so neither a kill nor a second compactor can lose or repeat a row.
 */
public final class Compactor {
    /** How many files were rewritten, some perhaps twice, and how many repeated rows were dropped. */
    public record Result(long files, long repeats) {
        Result plus(Result other) {
            return new Result(files + other.files, repeats + other.repeats);
        }
    }

    private final Table table;
    private final TableDefinition definition;
    private final long sortBytes;

    /** Rows beyond {@code sortBytes} are sorted through temporary files. */
    public Compactor(Table table, TableDefinition definition, long sortBytes) {
        this.table = table;
        this.definition = definition;
        this.sortBytes = sortBytes;
    }

    /** How many of the present files a run would replace, at least. */
    public long countCandidates() throws IOException {
        List<FileScanTask> files = files();
        return Stream.concat(FileGroups.landed(files).stream(), FileGroups.ofDays(files).stream())
                .mapToLong(List::size)
                .sum();
    }

    public Result compact() throws IOException {
        return rewriteAll(FileGroups::landed).plus(rewriteAll(FileGroups::ofDays));
    }

    private List<FileScanTask> files() throws IOException {
        List<FileScanTask> files = new ArrayList<>();
        try (CloseableIterable<FileScanTask> tasks = table.newScan().planFiles()) {
            tasks.forEach(files::add);
        }
        return files;
    }

    private Result rewriteAll(Function<List<FileScanTask>, List<List<FileScanTask>>> choose) throws IOException {
        // Until the first commit below, nothing refreshes the table.
        Snapshot planned = table.currentSnapshot();
        Result total = new Result(0, 0);
        for (List<FileScanTask> group : choose.apply(files())) {
            total = total.plus(rewrite(group, planned));
        }
        return total;
    }

    private Result rewrite(List<FileScanTask> group, Snapshot planned) throws IOException {
        RowLayout layout = new RowLayout(table.schema(), definition);
        // The quarantine's view shows where each record lay, and the tail looks records up by it.
        boolean thinsLineage = layout.position(TableDefinitions.KAFKA_OFFSET) >= 0
                && !definition.name().equals(LakeTable.QUARANTINE.tableName());
        Optional<Lineage> lineage = thinsLineage ? Optional.of(new Lineage(layout)) : Optional.empty();
        DayWriter writer = new DayWriter(table, layout);
        Deduplicator deduplicator =
                new Deduplicator(layout, definition.name().equals(LakeTable.SAMPLES.tableName()), lineage, writer);
        try (writer;
                ExternalSorter sorter = new ExternalSorter(layout, sortBytes)) {
            for (FileScanTask task : group) {
                try (CloseableIterator<RowData> rows = read(task)) {
                    while (rows.hasNext()) {
                        RowData row = rows.next();
                        lineage.ifPresent(found -> found.note(row));
                        sorter.add(layout.toBinary(row));
                    }
                }
            }
            sorter.drain(deduplicator);
            deduplicator.flush();
        }
        commit(group, writer.files(), planned);
        return new Result(group.size(), deduplicator.repeats());
    }

    /** Rows that someone has deleted through SQL are left out. */
    private CloseableIterator<RowData> read(FileScanTask task) {
        return new RowDataFileScanTaskReader(table.schema(), table.schema(), null, true, List.of())
                .open(task, new InputFilesDecryptor(new BaseCombinedScanTask(task), table.io(), table.encryption()));
    }

    private void commit(List<FileScanTask> replaced, List<DataFile> written, Snapshot planned) {
        RewriteFiles rewrite = table.newRewrite()
                .validateFromSnapshot(planned.snapshotId())
                .dataSequenceNumber(planned.sequenceNumber());
        replaced.forEach(task -> rewrite.deleteFile(task.file()));
        written.forEach(rewrite::addFile);
        // Even a commit that seems to have failed may have landed, so its files are left to the search for orphans.
        rewrite.commit();
    }
}
