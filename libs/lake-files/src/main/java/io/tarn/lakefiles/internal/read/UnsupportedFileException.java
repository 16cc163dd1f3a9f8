package io.tarn.lakefiles.internal.read;

/** A file may be sound, but uses a feature that this reader lacks. */
public final class UnsupportedFileException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public UnsupportedFileException(String feature) {
        super(feature);
    }
}
