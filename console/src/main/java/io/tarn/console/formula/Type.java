package io.tarn.console.formula;

import java.util.Locale;

/** What a column or an expression holds. Any cell may also be missing. */
public enum Type {
    /** A finite {@code Double}. */
    NUMBER,
    /** A {@code String}. */
    TEXT,
    /** A {@code Boolean}. */
    FLAG,
    /** A {@code Double} of Unix milliseconds. */
    TIME,
    /** {@link Points}. */
    SERIES;

    @Override
    public String toString() {
        return this == TEXT ? "text" : "a " + name().toLowerCase(Locale.ROOT);
    }
}
