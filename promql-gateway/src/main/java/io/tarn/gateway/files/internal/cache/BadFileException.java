package io.tarn.gateway.files.internal.cache;

import io.tarn.lakefiles.internal.read.CorruptFileException;
import io.tarn.lakefiles.internal.read.UnsupportedFileException;
import java.io.FileNotFoundException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A file of the snapshot is gone, short or corrupt. A newer snapshot may do without it. */
public final class BadFileException extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final String location;

    public BadFileException(String location, String fault, @Nullable Throwable cause) {
        super("the file " + location + " " + fault, cause);
        this.location = location;
    }

    /** Runs code that decodes a file, and names the file in whatever is found wrong with it. */
    public static <T> T decoding(String location, Supplier<T> work) {
        try {
            return work.get();
        } catch (UnsupportedFileException e) {
            throw new ReadRefusedException(
                    "the file " + location + " has " + e.getMessage() + ", which the gateway cannot read");
        } catch (CorruptFileException e) {
            throw new BadFileException(location, "is corrupt: " + e.getMessage(), e);
        } catch (IndexOutOfBoundsException e) {
            throw new BadFileException(location, "is corrupt: it refers to something that it does not hold", e);
        }
    }

    /** Otherwise it is there, and damaged. */
    public boolean isGone() {
        return getCause() instanceof FileNotFoundException;
    }

    public String location() {
        return location;
    }
}
