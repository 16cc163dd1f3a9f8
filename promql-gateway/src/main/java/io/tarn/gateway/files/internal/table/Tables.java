package io.tarn.gateway.files.internal.table;

import io.tarn.gateway.eval.QueryContext;
import io.tarn.gateway.files.internal.cache.FileStore;
import io.tarn.gateway.files.internal.cache.Pipeline;
import io.tarn.gateway.files.internal.cache.ReadRefusedException;
import io.tarn.gateway.files.internal.cache.SharedCache;
import io.tarn.iceberg.internal.TableFile;
import io.tarn.iceberg.internal.TableSnapshot;
import io.tarn.iceberg.tables.FileTimes;
import io.tarn.iceberg.tables.Partitioning;
import io.tarn.lakefiles.internal.read.Column;
import io.tarn.lakefiles.internal.read.ColumnChunk;
import io.tarn.lakefiles.internal.read.RowGroup;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;

/** Prunes a table for one read: by its manifests' partitions, then by each file's bounds, then by each row group's. */
public final class Tables {
    /** Their footers are in memory together. */
    private static final int MAX_FILES = 10_000;

    private static final int BYTES_PER_MANIFEST = 1000;
    private static final int BYTES_PER_FILE = 700;
    private static final int MICROS_PER_MILLI = 1000;

    private record ListKey(String location) implements SharedCache.Key<List<TableSnapshot.Manifest>> {}

    private record ManifestKey(String location) implements SharedCache.Key<List<TableFile>> {}

    private final FileStore store;
    private final Cost cost;
    private final QueryContext context;

    public Tables(FileStore store, Cost cost, QueryContext context) {
        this.store = store;
        this.cost = cost;
        this.context = context;
    }

    public FileStore store() {
        return store;
    }

    /** Of the read so far. */
    public Cost cost() {
        return cost;
    }

    public QueryContext context() {
        return context;
    }

    /** The files of data and of deletes in the manifests that may have rows of the scope. */
    public List<TableFile> files(TableSnapshot table, RowScope scope) {
        if (table.manifestList().isEmpty()) {
            return List.of();
        }
        String list = table.manifestList().get();
        CompletableFuture<List<TableSnapshot.Manifest>> manifests = store.index()
                .get(new ListKey(list), found -> (long) BYTES_PER_MANIFEST * found.size(), () -> store.bucket()
                        .ask(list, table::manifests));
        context.await(manifests);
        List<TableFile> files = new ArrayList<>();
        Pipeline<List<TableFile>> reads = new Pipeline<>(context, found -> {
            for (TableFile file : found) {
                if (file.content() != TableFile.Content.DATA
                        || (scope.mayBeIn(file.times())
                                && scope.mayBeIn(file.tenants()::mayHold, file.metrics()::mayHold))) {
                    files.add(file);
                }
            }
            if (files.size() > 2 * MAX_FILES) {
                throw tooManyFiles(table);
            }
        });
        for (TableSnapshot.Manifest manifest : manifests.join()) {
            if (scope.mayBeIn(manifest.times())) {
                reads.add(0, () -> store.index()
                        .get(
                                new ManifestKey(manifest.location()),
                                found -> (long) BYTES_PER_FILE * found.size(),
                                () -> store.bucket().ask(manifest.location(), () -> table.files(manifest))));
            }
        }
        reads.finish();
        return files;
    }

    private static ReadRefusedException tooManyFiles(TableSnapshot table) {
        return new ReadRefusedException(
                "it would open more than " + MAX_FILES + " files of " + table.name() + "; is maintenance running?");
    }

    /** The row groups that may have rows of the scope, file by file, the file with the earliest rows first. */
    public List<Group> groups(TableSnapshot table, RowScope scope, Predicate<TableFile> isWanted) {
        List<TableFile> files = files(table, scope);
        List<TableFile> deletes = files.stream()
                .filter(file -> file.content() != TableFile.Content.DATA)
                .toList();
        List<TableFile> data = files.stream()
                .filter(file -> file.content() == TableFile.Content.DATA && file.rows() > 0 && isWanted.test(file))
                .sorted(Comparator.<TableFile>comparingLong(file -> file.times().firstMillis())
                        .thenComparing(TableFile::location))
                .toList();
        if (data.size() > MAX_FILES) {
            throw tooManyFiles(table);
        }
        data.forEach(file -> cost.add(0, Footers.isCached(store, file) ? 0 : Footers.bytesToFetch(file)));
        List<Group> groups = new ArrayList<>();
        Pipeline<DataFile> opened = new Pipeline<>(context, file -> addGroups(file, scope, groups));
        for (TableFile file : data) {
            opened.add(Footers.bytesToFetch(file), () -> open(table, file, deletes));
        }
        opened.finish();
        return groups;
    }

    private CompletableFuture<DataFile> open(TableSnapshot table, TableFile file, List<TableFile> allDeletes) {
        List<TableFile> deletes =
                allDeletes.stream().filter(found -> found.appliesTo(file)).toList();
        List<String> locations =
                deletes.stream().map(TableFile::location).sorted().toList();
        return Footers.read(store, table, file)
                .thenCombine(
                        PositionDeletes.of(store, table, file, deletes),
                        (footer, deleted) -> new DataFile(store, table, file, footer, locations, deleted));
    }

    private static void addGroups(DataFile file, RowScope scope, List<Group> groups) {
        Column tenant = file.required("tenant", Column.Kind.TEXT);
        Column metric = file.required("metric", Column.Kind.TEXT);
        Optional<Column> day = file.column("day", Column.Kind.INT);
        Column time = day.orElseGet(() -> file.required("time", Column.Kind.LONG));
        for (RowGroup group : file.footer().groups()) {
            if (group.rows() > 0
                    && scope.mayBeIn(group.chunk(tenant)::mayHold, group.chunk(metric)::mayHold)
                    && scope.mayBeIn(timesOf(group.chunk(time), day.isPresent()))) {
                groups.add(new Group(file, group));
            }
        }
    }

    private static FileTimes timesOf(ColumnChunk chunk, boolean isDay) {
        return isDay
                ? new FileTimes(
                        Partitioning.DAY.startMillis((int) Math.max(Integer.MIN_VALUE, chunk.lowest())),
                        Partitioning.DAY.startMillis((int) Math.min(Integer.MAX_VALUE, chunk.highest())))
                : new FileTimes(
                        Math.floorDiv(chunk.lowest(), MICROS_PER_MILLI),
                        Math.floorDiv(chunk.highest(), MICROS_PER_MILLI));
    }
}
