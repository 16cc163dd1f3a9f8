package io.tarn.lakefiles.internal.read;

import org.jspecify.annotations.Nullable;

/** A file's bytes break the Parquet format, or fail their checksum. */
public final class CorruptFileException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public CorruptFileException(String fault) {
        this(fault, null);
    }

    public CorruptFileException(String fault, @Nullable Throwable cause) {
        super(fault, cause);
    }

    static void check(boolean sound, String fault) {
        if (!sound) {
            throw new CorruptFileException(fault);
        }
    }
}
