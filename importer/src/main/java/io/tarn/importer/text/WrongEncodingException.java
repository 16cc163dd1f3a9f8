package io.tarn.importer.text;

import java.io.IOException;

/** A line shows that the encoding was guessed wrongly. */
public final class WrongEncodingException extends IOException {
    private static final long serialVersionUID = 1L;

    private final long line;

    WrongEncodingException(String file, long line, Encoding guess) {
        super(file + ":" + line + ": the line does not read as " + guess.charset());
        this.line = line;
    }

    public long line() {
        return line;
    }
}
