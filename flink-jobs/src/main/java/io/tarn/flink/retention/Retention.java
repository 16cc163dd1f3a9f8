package io.tarn.flink.retention;

import io.tarn.config.Glob;
import io.tarn.config.RetentionSettings;
import io.tarn.config.RollupSettings;
import io.tarn.flink.files.Commits;
import io.tarn.flink.files.PartitionWriter;
import io.tarn.flink.files.RowLayout;
import io.tarn.flink.files.StoredFile;
import io.tarn.flink.files.TableVersion;
import io.tarn.iceberg.catalog.Lakehouse;
import io.tarn.iceberg.state.Cutoffs;
import io.tarn.iceberg.state.Horizons;
import io.tarn.iceberg.tables.Partitioning;
import io.tarn.iceberg.tables.TableDefinition;
import java.io.IOException;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.flink.table.data.RowData;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.Schema;
import org.apache.iceberg.io.CloseableIterator;

/**
 * Applies retention to one table. A row goes once its whole partition is older than its rule keeps. A file that every
 * rule gives up is dropped unread, and one that only some do is rewritten.
 */
public final class Retention {
    /**
     * What went, or would go.
     *
     * @param beforeMillis all of it is older than this
     * @param waitingFiles are due, and stay until the rollups have taken them in
     */
    public record Result(long rows, long files, long beforeMillis, long waitingFiles) {}

    private final TableVersion table;
    private final Seals seals;
    private final Partitioning partitioning;
    private final RowLayout layout;
    private final Cutoffs cutoffs;
    private final Optional<Search> lastSearch;
    private final Commits commits;
    private Horizons horizons;
    private long rows;
    private long files;
    private long beforeMillis = Cutoffs.NONE;

    public Retention(
            Lakehouse lakehouse,
            TableDefinition definition,
            RetentionSettings settings,
            RollupSettings rollups,
            Instant now) {
        table = TableVersion.current(lakehouse, definition);
        seals = new Seals(lakehouse, rollups, table);
        partitioning = definition.partitioning();
        layout = new RowLayout(table.table().schema(), definition);
        cutoffs = new Cutoffs(settings.rules().stream()
                .filter(rule ->
                        (layout.position("metric") >= 0 || rule.scope().metric().equals(Glob.ANY))
                                && (layout.position("tenant") >= 0
                                        || rule.scope().tenant().equals(Glob.ANY)))
                .map(rule -> new Cutoffs.Entry(
                        rule.scope(),
                        partitioning.startMillis(partitioning.of(
                                now.minus(rule.keepOf(definition.retained())).toEpochMilli()))))
                .toList());
        lastSearch = Search.of(table.properties());
        horizons = Horizons.of(table.properties());
        commits = new Commits(table);
    }

    /** What would go once it is compacted and rolled up. */
    public Result preview() throws IOException {
        for (StoredFile file : due()) {
            if (isWhollyDue(file)) {
                count(file.liveRows(), endOf(file));
            } else {
                sweep(file, row -> {});
            }
        }
        return new Result(rows, files, beforeMillis, 0);
    }

    public Result apply() throws IOException {
        List<StoredFile> due = due();
        List<StoredFile> ready = due.stream()
                .filter(file -> file.sorted() && seals.cover(file, endOf(file)))
                .toList();
        List<StoredFile> whole = ready.stream().filter(this::isWhollyDue).toList();
        if (!whole.isEmpty()) {
            whole.forEach(file -> count(file.liveRows(), endOf(file)));
            remove(whole, List.of(), cutoffs.withTimes(rule -> beforeMillis));
        }
        for (StoredFile file : ready) {
            if (!isWhollyDue(file) && hasDueRows(file)) {
                PartitionWriter writer = new PartitionWriter(table.table(), layout);
                Cutoffs reached;
                try (writer) {
                    reached = sweep(file, writer);
                }
                remove(List.of(file), writer.files(), reached);
            }
        }
        if (ready.size() > whole.size()) {
            long searchedUpTo = due.stream()
                    .filter(file -> !file.sorted() || !seals.cover(file, endOf(file)))
                    .mapToLong(file -> file.sequenceNumber() - 1)
                    .min()
                    .orElse(table.sequenceNumber());
            commits.set(Map.of(Search.PROPERTY, new Search(searchedUpTo, cutoffs).format()));
        }
        return new Result(rows, files, beforeMillis, due.size() - ready.size());
    }

    /** The files that may hold a row to remove. */
    private List<StoredFile> due() throws IOException {
        return table.files().stream()
                .filter(file -> file.times().firstMillis() < cutoffs.latest())
                .filter(file -> !file.sorted()
                        || isWhollyDue(file)
                        || lastSearch
                                .filter(search -> search.hasCleared(file, endOf(file), cutoffs))
                                .isEmpty())
                .toList();
    }

    private long endOf(StoredFile file) {
        return partitioning.endMillis(partitioning.of(file.times().lastMillis()));
    }

    private boolean isWhollyDue(StoredFile file) {
        return endOf(file) <= cutoffs.earliest();
    }

    private boolean hasDueRows(StoredFile file) throws IOException {
        RowFilter filter = new RowFilter(cutoffs, layout);
        int lastColumn = Math.max(layout.position("tenant"), layout.position("metric"));
        long end = endOf(file);
        try (CloseableIterator<RowData> names =
                table.read(file, new Schema(table.table().schema().columns().subList(0, lastColumn + 1)))) {
            while (names.hasNext()) {
                if (end <= cutoffs.time(filter.ruleOf(names.next()))) {
                    return true;
                }
            }
        }
        return false;
    }

    /** Passes on the rows that stay and counts the others. Returns how far each rule has removed any. */
    private Cutoffs sweep(StoredFile file, Consumer<RowData> kept) throws IOException {
        RowFilter filter = new RowFilter(cutoffs, layout);
        long[] reached = new long[cutoffs.entries().size()];
        Arrays.fill(reached, Cutoffs.NONE);
        long removed = 0;
        try (CloseableIterator<RowData> all = table.read(file, table.table().schema())) {
            while (all.hasNext()) {
                RowData row = all.next();
                int rule = filter.ruleOf(row);
                long end = partitioning.endMillis(layout.partition(row));
                if (end > cutoffs.time(rule)) {
                    kept.accept(row);
                } else {
                    reached[rule] = Math.max(reached[rule], end);
                    removed++;
                }
            }
        }
        Cutoffs result = cutoffs.withTimes(rule -> reached[rule]);
        if (removed > 0) {
            count(removed, result.latest());
        }
        return result;
    }

    private void count(long removedRows, long endMillis) {
        rows += removedRows;
        files++;
        beforeMillis = Math.max(beforeMillis, endMillis);
    }

    private void remove(List<StoredFile> replaced, List<DataFile> written, Cutoffs reached) {
        horizons = horizons.plus(reached);
        commits.replace(replaced, written, Map.of(Horizons.PROPERTY, horizons.format()));
    }
}
