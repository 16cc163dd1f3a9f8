package io.tarn.gateway.syntax;

/** A query that is not valid PromQL or LogQL, or that uses what Tarn lacks. The message begins with line and column. */
public final class SyntaxException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    SyntaxException(String query, int position, String problem) {
        super(place(query.substring(0, position)) + ": parse error: " + problem);
    }

    private static String place(String before) {
        long line = 1 + before.chars().filter(character -> character == '\n').count();
        return line + ":" + (1 + before.codePointCount(before.lastIndexOf('\n') + 1, before.length()));
    }
}
