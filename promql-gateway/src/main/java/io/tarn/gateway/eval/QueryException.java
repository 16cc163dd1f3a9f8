package io.tarn.gateway.eval;

import org.jspecify.annotations.Nullable;

/** Why a query has no answer. The message is for the user. */
public final class QueryException extends RuntimeException {
    private static final long serialVersionUID = 1;
    private static final String STOPPING = "the gateway is stopping";

    /** Whose fault it is, and so whether asking again can help. */
    public enum Kind {
        /** The request is malformed. */
        BAD_DATA,
        /** The request is well formed, but cannot be answered from this data or within the limits. */
        EXECUTION,
        TIMEOUT,
        CANCELED,
        /** Something that the answer needs is down or busy. */
        UNAVAILABLE
    }

    private final Kind kind;

    public QueryException(Kind kind, String message) {
        this(kind, message, null);
    }

    public QueryException(Kind kind, @Nullable String message, @Nullable Throwable cause) {
        super(message, cause);
        this.kind = kind;
    }

    public static QueryException badData(String message) {
        return new QueryException(Kind.BAD_DATA, message);
    }

    public static QueryException execution(String message) {
        return new QueryException(Kind.EXECUTION, message);
    }

    public static QueryException stopping() {
        return new QueryException(Kind.CANCELED, STOPPING);
    }

    /** Only a gateway that stops interrupts its threads. This sets the thread's flag again. */
    public static QueryException interrupted(InterruptedException cause) {
        Thread.currentThread().interrupt();
        return new QueryException(Kind.CANCELED, STOPPING, cause);
    }

    public Kind kind() {
        return kind;
    }
}
