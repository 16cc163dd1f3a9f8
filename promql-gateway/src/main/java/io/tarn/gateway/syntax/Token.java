package io.tarn.gateway.syntax;

import io.tarn.wire.InvalidBatchException;

/**
 * A piece of a query.
 *
 * @param text for a string, its value
 * @param position the index in the query of its first character
 */
record Token(Kind kind, String text, int position) {
    enum Kind {
        /** A name or a keyword: which it is depends on where it stands. */
        WORD,
        NUMBER,
        STRING,
        SYMBOL,
        END
    }

    /** Whether it is this symbol or keyword. Keywords may be in any case. */
    boolean is(String expected) {
        return (kind == Kind.SYMBOL || kind == Kind.WORD) && text.equalsIgnoreCase(expected);
    }

    String describe() {
        return switch (kind) {
            case END -> "end of input";
            case STRING -> "string " + InvalidBatchException.quote(text);
            default -> InvalidBatchException.quote(text);
        };
    }
}
