package io.tarn.config;

/** A pattern for a whole name, in which {@code *} stands for any text. */
public record Glob(String pattern) {
    public static final Glob ANY = new Glob("*");

    public boolean matches(String name) {
        String[] texts = pattern.split("\\*", -1);
        if (texts.length == 1) {
            return name.equals(pattern);
        }
        if (!name.startsWith(texts[0])) {
            return false;
        }
        int position = texts[0].length();
        for (int i = 1; i < texts.length - 1; i++) {
            int found = name.indexOf(texts[i], position);
            if (found < 0) {
                return false;
            }
            position = found + texts[i].length();
        }
        String last = texts[texts.length - 1];
        return name.endsWith(last) && name.length() - last.length() >= position;
    }

    /** False only where no name can match both. */
    boolean mayOverlap(Glob other) {
        return !pattern.contains("*") ? other.matches(pattern) : other.pattern.contains("*") || matches(other.pattern);
    }
}
