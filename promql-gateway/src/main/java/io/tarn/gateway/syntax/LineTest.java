package io.tarn.gateway.syntax;

/** What a line filter looks for. */
public sealed interface LineTest {
    boolean matches(String line);

    /** {@code |=}. */
    record Contains(String text) implements LineTest {
        @Override
        public boolean matches(String line) {
            return line.contains(text);
        }
    }

    /** {@code |~}. */
    record Finds(com.google.re2j.Pattern regex) implements LineTest {
        @Override
        public boolean matches(String line) {
            return regex.matcher(line).find();
        }
    }

    /** {@code |>}. */
    record Fits(LinePattern pattern) implements LineTest {
        @Override
        public boolean matches(String line) {
            return pattern.fits(line);
        }
    }
}
