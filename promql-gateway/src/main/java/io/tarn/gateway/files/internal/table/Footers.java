package io.tarn.gateway.files.internal.table;

import io.tarn.gateway.files.internal.cache.BadFileException;
import io.tarn.gateway.files.internal.cache.Blocks;
import io.tarn.gateway.files.internal.cache.FileStore;
import io.tarn.gateway.files.internal.cache.ReadRefusedException;
import io.tarn.gateway.files.internal.cache.SharedCache;
import io.tarn.iceberg.internal.TableFile;
import io.tarn.iceberg.internal.TableSnapshot;
import io.tarn.lakefiles.internal.read.ByteRange;
import io.tarn.lakefiles.internal.read.CorruptFileException;
import io.tarn.lakefiles.internal.read.FileBytes;
import io.tarn.lakefiles.internal.read.Footer;
import java.util.concurrent.CompletableFuture;

/** Reads the footers of files, mostly in one request each, and caches them. */
final class Footers {
    /** Fetched in the hope that it holds the footer and the page indexes. */
    private static final int USUAL_TAIL_BYTES = 128 << 10;

    /** A file of up to this size is fetched whole, since its rows are most likely wanted next. */
    private static final int SMALL_FILE_BYTES = 1 << 20;

    private record Key(String location) implements SharedCache.Key<Footer> {}

    private Footers() {}

    static long bytesToFetch(TableFile file) {
        return file.bytes() <= SMALL_FILE_BYTES ? file.bytes() : USUAL_TAIL_BYTES;
    }

    static boolean isCached(FileStore store, TableFile file) {
        return store.index().contains(new Key(file.location()));
    }

    static CompletableFuture<Footer> read(FileStore store, TableSnapshot table, TableFile file) {
        if (!file.isPlainParquet()) {
            throw new ReadRefusedException("the file " + file.location() + " is encrypted, or not Parquet");
        }
        return store.index().get(new Key(file.location()), Footer::heapBytes, () -> fetch(
                        store, table, file, new ByteRange(file.bytes() - bytesToFetch(file), file.bytes()))
                .thenCompose(tail -> {
                    ByteRange place =
                            BadFileException.decoding(file.location(), () -> Footer.locate(tail, file.bytes()));
                    boolean isAtHand = place.start() >= file.bytes() - bytesToFetch(file);
                    return (isAtHand ? CompletableFuture.completedFuture(tail) : fetch(store, table, file, place))
                            .thenApplyAsync(
                                    bytes ->
                                            BadFileException.decoding(file.location(), () -> parse(bytes, place, file)),
                                    store.decoders());
                }));
    }

    private static CompletableFuture<FileBytes> fetch(
            FileStore store, TableSnapshot table, TableFile file, ByteRange range) {
        return store.files().fetch(table.bucket(), file, new Blocks().add(range));
    }

    private static Footer parse(FileBytes bytes, ByteRange place, TableFile file) {
        Footer footer = Footer.read(bytes, place);
        if (footer.rows() != file.rows()) {
            throw new CorruptFileException("it has " + footer.rows() + " rows, and its manifest says " + file.rows());
        }
        if (footer.rows() > Integer.MAX_VALUE) {
            throw new ReadRefusedException(
                    "the file " + file.location() + " has more than " + Integer.MAX_VALUE + " rows");
        }
        return footer;
    }
}
