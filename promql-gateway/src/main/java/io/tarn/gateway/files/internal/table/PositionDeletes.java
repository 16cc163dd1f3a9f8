package io.tarn.gateway.files.internal.table;

import io.tarn.gateway.files.internal.cache.BadFileException;
import io.tarn.gateway.files.internal.cache.Blocks;
import io.tarn.gateway.files.internal.cache.FileStore;
import io.tarn.gateway.files.internal.cache.ReadRefusedException;
import io.tarn.gateway.files.internal.cache.SharedCache;
import io.tarn.iceberg.internal.TableFile;
import io.tarn.iceberg.internal.TableSnapshot;
import io.tarn.lakefiles.internal.read.ByteRange;
import io.tarn.lakefiles.internal.read.Column;
import io.tarn.lakefiles.internal.read.CorruptFileException;
import io.tarn.lakefiles.internal.read.FileBytes;
import io.tarn.lakefiles.internal.read.Footer;
import io.tarn.lakefiles.internal.read.RowGroup;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.roaringbitmap.FastAggregation;
import org.roaringbitmap.RoaringBitmap;

/** Reads files of position deletes into bitmaps, and caches those. */
final class PositionDeletes {
    /** Its value has the deleted positions of each data file, by location. */
    private record Key(String location) implements SharedCache.Key<Map<String, RoaringBitmap>> {}

    private PositionDeletes() {}

    /** The rows that some delete files remove from a data file. The bitmap must not be changed. */
    static CompletableFuture<RoaringBitmap> of(
            FileStore store, TableSnapshot table, TableFile data, List<TableFile> deletes) {
        CompletableFuture<RoaringBitmap> all = CompletableFuture.completedFuture(new RoaringBitmap());
        for (TableFile file : deletes) {
            all = all.thenCombine(read(store, table, file), (earlier, byFile) -> {
                RoaringBitmap more = byFile.getOrDefault(data.location(), new RoaringBitmap());
                return earlier.isEmpty() ? more : FastAggregation.or(earlier, more);
            });
        }
        return all;
    }

    private static CompletableFuture<Map<String, RoaringBitmap>> read(
            FileStore store, TableSnapshot table, TableFile file) {
        if (file.content() == TableFile.Content.EQUALITY_DELETES) {
            throw new ReadRefusedException(
                    "the file " + file.location() + " has equality deletes, which the gateway cannot apply");
        }
        if (file.bytes() > Group.MAX_FETCH_BYTES) {
            throw new ReadRefusedException("the file of deletes " + file.location() + " is too large for the gateway");
        }
        return store.index()
                .get(
                        new Key(file.location()),
                        byFile -> byFile.values().stream()
                                .mapToLong(rows -> 500 + rows.getLongSizeInBytes())
                                .sum(),
                        () -> Footers.read(store, table, file)
                                .thenCombineAsync(
                                        store.files()
                                                .fetch(
                                                        table.bucket(),
                                                        file,
                                                        new Blocks().add(new ByteRange(0, file.bytes()))),
                                        (footer, bytes) ->
                                                BadFileException.decoding(file.location(), () -> decode(footer, bytes)),
                                        store.decoders()));
    }

    private static Map<String, RoaringBitmap> decode(Footer footer, FileBytes bytes) {
        Column locationColumn = column(footer, TableSnapshot.DELETED_FILE_ID, Column.Kind.TEXT);
        Column positionColumn = column(footer, TableSnapshot.DELETED_POSITION_ID, Column.Kind.LONG);
        Map<String, RoaringBitmap> byFile = new HashMap<>();
        for (RowGroup group : footer.groups()) {
            Cells locations = new Cells(group.chunk(locationColumn), bytes);
            Cells positions = new Cells(group.chunk(positionColumn), bytes);
            for (int row = 0; row < group.rows(); row++) {
                long position = positions.number(row);
                // A data file with higher positions is refused when it is opened.
                if (position >= 0 && position <= Integer.MAX_VALUE) {
                    byFile.computeIfAbsent(locations.text(row), location -> new RoaringBitmap())
                            .add((int) position);
                }
            }
        }
        byFile.values().forEach(RoaringBitmap::runOptimize);
        return byFile;
    }

    private static Column column(Footer footer, int fieldId, Column.Kind kind) {
        return footer.column(fieldId)
                .filter(column -> column.kind() == kind)
                .orElseThrow(() -> new CorruptFileException("it lacks a column of position deletes"));
    }
}
