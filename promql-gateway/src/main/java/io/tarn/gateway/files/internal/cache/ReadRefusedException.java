package io.tarn.gateway.files.internal.cache;

import io.tarn.gateway.eval.QueryException;

/** The reader cannot or should not do a read that Trino may be able to. The message completes "Trino reads it, because". */
public final class ReadRefusedException extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final QueryException.Kind kind;

    /** The kind is that of the error where Trino may not be asked. */
    public ReadRefusedException(QueryException.Kind kind, String reason) {
        super(reason);
        this.kind = kind;
    }

    public ReadRefusedException(String reason) {
        this(QueryException.Kind.EXECUTION, reason);
    }

    public QueryException asError() {
        return new QueryException(kind, "source=files cannot be used, because " + getMessage(), this);
    }
}
