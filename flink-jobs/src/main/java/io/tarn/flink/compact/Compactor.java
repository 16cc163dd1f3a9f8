package io.tarn.flink.compact;

import io.tarn.flink.files.Commits;
import io.tarn.flink.files.PartitionWriter;
import io.tarn.flink.files.RowLayout;
import io.tarn.flink.files.StoredFile;
import io.tarn.flink.files.TableVersion;
import io.tarn.iceberg.tables.LakeTable;
import io.tarn.iceberg.tables.TableDefinitions;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.flink.table.data.RowData;
import org.apache.iceberg.io.CloseableIterator;

/** Rewrites groups of one table's files as sorted ones, each group in one commit. */
public final class Compactor {
    /** How many files were rewritten, and how many repeated rows were dropped. */
    public record Result(long files, long repeats) {}

    private final TableVersion table;
    private final long sortBytes;

    /** Rows beyond {@code sortBytes} are sorted through temporary files. */
    public Compactor(TableVersion table, long sortBytes) {
        this.table = table;
        this.sortBytes = sortBytes;
    }

    public Result compact(List<List<StoredFile>> groups) throws IOException {
        long repeats = 0;
        for (List<StoredFile> group : groups) {
            repeats += rewrite(group);
        }
        return new Result(groups.stream().mapToLong(List::size).sum(), repeats);
    }

    private long rewrite(List<StoredFile> group) throws IOException {
        String name = table.definition().name();
        RowLayout layout = new RowLayout(table.table().schema(), table.definition());
        // The quarantine's view shows where each record lay, and the tail looks records up by it.
        boolean thinsLineage =
                layout.position(TableDefinitions.KAFKA_OFFSET) >= 0 && !name.equals(LakeTable.QUARANTINE.tableName());
        Optional<Lineage> lineage = thinsLineage ? Optional.of(new Lineage(layout)) : Optional.empty();
        PartitionWriter writer = new PartitionWriter(table.table(), layout);
        Deduplicator deduplicator =
                new Deduplicator(layout, name.equals(LakeTable.SAMPLES.tableName()), lineage, writer);
        try (writer;
                ExternalSorter sorter = new ExternalSorter(layout, sortBytes)) {
            for (StoredFile file : group) {
                try (CloseableIterator<RowData> rows =
                        table.read(file, table.table().schema())) {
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
        new Commits(table).replace(group, writer.files(), Map.of());
        return deduplicator.repeats();
    }
}
