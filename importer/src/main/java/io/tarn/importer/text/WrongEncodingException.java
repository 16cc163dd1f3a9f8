package io.tarn.importer.text;

import java.io.IOException;

/** A line shows that the encoding was guessed wrongly. */
public final class WrongEncodingException extends IOException {
    private static final long serialVersionUID = 1L;

    WrongEncodingException(String message) {
        super(message);
    }
}
