package io.tarn.wire;

/** Says why a frame or batch cannot be used. The message is meant for its sender. */
public final class InvalidBatchException extends Exception {
    private static final long serialVersionUID = 1L;

    /** Whether the batch is wrong or only too large. */
    public enum Kind {
        MALFORMED,
        OVER_LIMIT
    }

    private final Kind kind;

    public InvalidBatchException(Kind kind, String message) {
        super(message);
        this.kind = kind;
    }

    public Kind kind() {
        return kind;
    }
}
