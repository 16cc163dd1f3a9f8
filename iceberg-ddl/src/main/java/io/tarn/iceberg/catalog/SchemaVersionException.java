package io.tarn.iceberg.catalog;

/** A table is missing, or of a version that this program cannot use. The message says what to do. */
public final class SchemaVersionException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public SchemaVersionException(String message) {
        super(message);
    }
}
