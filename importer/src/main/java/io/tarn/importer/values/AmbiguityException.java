package io.tarn.importer.values;

import java.text.ParseException;

/** A value has two readings, or disagrees with another line. Since either line may be the wrong one, none is skipped. */
public final class AmbiguityException extends ParseException {
    private static final long serialVersionUID = 1L;

    AmbiguityException(String message) {
        super(message, 0);
    }
}
