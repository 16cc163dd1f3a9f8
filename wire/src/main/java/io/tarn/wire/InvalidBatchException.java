package io.tarn.wire;

/** Says why a frame or batch cannot be used. The message is meant for its sender. */
public final class InvalidBatchException extends Exception {
    private static final long serialVersionUID = 1L;
    private static final int MAX_QUOTED_CHARACTERS = 100;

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

    public static InvalidBatchException malformed(String message) {
        return new InvalidBatchException(Kind.MALFORMED, message);
    }

    /** A sender's text as it goes into a message: quoted, short and on one line. */
    public static String quote(String text) {
        StringBuilder quoted = new StringBuilder("\"");
        text.codePoints()
                .limit(MAX_QUOTED_CHARACTERS)
                .forEach(point -> quoted.appendCodePoint(Character.isISOControl(point) ? '?' : point));
        return quoted.append(quoted.length() > text.length() ? "\"" : "...\"").toString();
    }

    public Kind kind() {
        return kind;
    }

    /** The same fault, with the place where it was found in front. */
    public InvalidBatchException in(String place) {
        return new InvalidBatchException(kind, place + ": " + getMessage());
    }
}
