package io.tarn.gateway.files.internal.table;

import io.tarn.gateway.files.internal.cache.BadFileException;
import io.tarn.gateway.files.internal.cache.Blocks;
import io.tarn.gateway.files.internal.cache.FileStore;
import io.tarn.gateway.files.internal.cache.ReadRefusedException;
import io.tarn.iceberg.internal.TableFile;
import io.tarn.iceberg.internal.TableSnapshot;
import io.tarn.lakefiles.internal.read.Column;
import io.tarn.lakefiles.internal.read.FileBytes;
import io.tarn.lakefiles.internal.read.Footer;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.roaringbitmap.RoaringBitmap;

/**
 * A data file of a snapshot, with its footer read.
 *
 * @param deletes the locations of the delete files that apply to it, for the keys of what is cached without those rows
 * @param deleted the positions of its deleted rows
 */
public record DataFile(
        FileStore store,
        TableSnapshot table,
        TableFile entry,
        Footer footer,
        List<String> deletes,
        RoaringBitmap deleted) {
    public String location() {
        return entry.location();
    }

    /** By its name in the table's schema. Empty if the file lacks it, so that all its values are null. */
    public Optional<Column> column(String name, Column.Kind kind) {
        OptionalInt id = table.fieldId(name);
        Optional<Column> found = id.isEmpty() ? Optional.empty() : decoding(() -> footer.column(id.getAsInt()));
        if (id.isPresent() && found.isEmpty() && footer.hasColumnNamed(name)) {
            // Taken for a missing column, it would make every sample a stale marker.
            throw new BadFileException(
                    location(), "is corrupt: its column " + name + " has another field id than the table's", null);
        }
        if (found.isPresent() && found.get().kind() != kind) {
            throw new ReadRefusedException("the column " + name + " has another type in the file " + location());
        }
        return found;
    }

    public Column required(String name, Column.Kind kind) {
        return column(name, kind)
                .orElseThrow(() -> new ReadRefusedException("the file " + location() + " lacks the column " + name));
    }

    public CompletableFuture<FileBytes> fetch(Blocks blocks) {
        return store.files().fetch(table.bucket(), entry, blocks);
    }

    /** See {@link BadFileException#decoding}. */
    public <T> T decoding(Supplier<T> work) {
        return BadFileException.decoding(location(), work);
    }
}
