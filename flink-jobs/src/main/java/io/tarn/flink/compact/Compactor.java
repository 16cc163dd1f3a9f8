package io.tarn.flink.compact;

import static java.util.Objects.requireNonNull;

import io.tarn.config.Tier;
import io.tarn.flink.files.Commits;
import io.tarn.flink.files.PartitionWriter;
import io.tarn.flink.files.RowLayout;
import io.tarn.flink.files.SeriesMerge;
import io.tarn.flink.files.StoredFile;
import io.tarn.flink.files.TableVersion;
import io.tarn.iceberg.tables.LakeTable;
import io.tarn.iceberg.tables.TableDefinition;
import io.tarn.iceberg.tables.TableDefinitions;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.flink.table.data.RowData;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.io.CloseableIterator;

/** Rewrites groups of one table's files as sorted ones, each group in one commit. */
public final class Compactor {
    /** How many files were rewritten, and how many repeated rows were dropped. */
    public record Result(long files, long repeats) {}

    private static final int MAX_OPEN_FILES = 40;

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

    /** Returns how many repeats were dropped. */
    private long rewrite(List<StoredFile> group) throws IOException {
        RowLayout layout = new RowLayout(table.table().schema(), table.definition());
        PartitionWriter writer = new PartitionWriter(table.table(), layout);
        long rows;
        try (writer) {
            boolean isRollup = Stream.of(Tier.values()).anyMatch(table.definition()::is);
            rows = isRollup && group.size() <= MAX_OPEN_FILES && group.stream().allMatch(StoredFile::sorted)
                    ? merge(group, writer)
                    : sort(group, layout, writer);
        }
        new Commits(table).replace(group, writer.files(), Map.of());
        return rows - writer.files().stream().mapToLong(DataFile::recordCount).sum();
    }

    /** Returns how many rows were read. */
    private long sort(List<StoredFile> group, RowLayout layout, PartitionWriter writer) throws IOException {
        TableDefinition definition = table.definition();
        // The quarantine's view shows where each record lay, and the tail looks records up by it.
        boolean thinsLineage =
                layout.position(TableDefinitions.KAFKA_OFFSET) >= 0 && !definition.is(LakeTable.QUARANTINE);
        Lineage lineage = thinsLineage ? new Lineage(layout) : null;
        long count = 0;
        try (Sorter sorter = definition.is(LakeTable.SAMPLES)
                ? new SampleSorter(layout, requireNonNull(lineage), sortBytes)
                : new RowSorter(
                        layout,
                        out -> definition.is(LakeTable.USAGE)
                                ? new UsageAdder(layout, requireNonNull(lineage), out)
                                : new Deduplicator(layout, Optional.ofNullable(lineage), out),
                        sortBytes)) {
            for (StoredFile file : group.stream()
                    .sorted(Comparator.comparingLong(found -> found.times().firstMillis()))
                    .toList()) {
                try (CloseableIterator<RowData> rows =
                        table.read(file, table.table().schema())) {
                    for (; rows.hasNext(); count++) {
                        RowData row = rows.next();
                        if (lineage != null) {
                            lineage.note(row);
                        }
                        sorter.add(row);
                    }
                }
            }
            sorter.drain(writer);
        }
        return count;
    }

    /** For a few sorted files of buckets, which never repeat. */
    private long merge(List<StoredFile> group, PartitionWriter writer) throws IOException {
        long count = 0;
        try (SeriesMerge rows = new SeriesMerge(table, group, table.table().schema(), Long.MIN_VALUE, Long.MAX_VALUE)) {
            for (; rows.hasRow(); rows.advance()) {
                writer.accept(rows.row());
                count++;
            }
        }
        return count;
    }
}
