package io.tarn.wire;

/**
 * Bounds the text of a batch once every reference to shared text is written out. Symbols and host labels would
 * otherwise let a small request stand for gigabytes of rows.
 */
public final class TextBudget {
    private static final int TIMES_DECOMPRESSED_BYTES = 4;

    private final long allowed;
    private long spent;

    public TextBudget(Limits limits) {
        this.allowed = (long) TIMES_DECOMPRESSED_BYTES * limits.decompressedBytes();
    }

    public void spend(long characters) throws InvalidBatchException {
        spent += characters;
        if (spent > allowed) {
            throw new InvalidBatchException(
                    InvalidBatchException.Kind.OVER_LIMIT,
                    "more than " + allowed + " characters of text once shared labels are written out ("
                            + TIMES_DECOMPRESSED_BYTES + " times limits.decompressed_bytes)");
        }
    }
}
