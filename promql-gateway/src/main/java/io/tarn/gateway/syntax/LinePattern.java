package io.tarn.gateway.syntax;

import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.regex.Pattern;

/**
 * Texts with captures between them, as in {@code <ip> - <_> "<method> <path>"}.
 *
 * @param texts one more than there are names; only the first and the last may be empty
 */
public record LinePattern(List<String> texts, List<String> names) {
    private static final String UNNAMED = "_";
    private static final Pattern CAPTURE = Pattern.compile("<([A-Za-z_]\\w*)>");

    /** Throws {@link IllegalArgumentException}. */
    static LinePattern parse(String pattern, boolean extracts) {
        List<String> texts = List.of(CAPTURE.split(pattern, -1));
        List<String> names =
                CAPTURE.matcher(pattern).results().map(found -> found.group(1)).toList();
        List<String> named =
                names.stream().filter(name -> !name.equals(UNNAMED)).toList();
        if (texts.size() > 2 && texts.subList(1, texts.size() - 1).contains("")) {
            throw new IllegalArgumentException("two captures need some text between them");
        }
        if (named.isEmpty() == extracts) {
            throw new IllegalArgumentException(
                    extracts
                            ? "a pattern needs a named capture, such as <path>"
                            : "a line filter's pattern can have only <_>");
        }
        if (Set.copyOf(named).size() < named.size()) {
            throw new IllegalArgumentException("a pattern cannot name a capture twice");
        }
        return new LinePattern(texts, names);
    }

    /** A capture ends where the next text first occurs. If that is missing, it takes the rest and is the last. */
    public void capture(String line, BiConsumer<String, String> each) {
        if (!line.startsWith(texts.get(0))) {
            return;
        }
        int start = texts.get(0).length();
        for (int i = 0; i < names.size(); i++) {
            String next = texts.get(i + 1);
            int end = next.isEmpty() ? -1 : line.indexOf(next, start);
            if (!names.get(i).equals(UNNAMED)) {
                each.accept(names.get(i), line.substring(start, end < 0 ? line.length() : end));
            }
            if (end < 0) {
                return;
            }
            start = end + next.length();
        }
    }

    /** Whether the whole line has this form, with something in each capture. */
    boolean fits(String line) {
        if (!line.startsWith(texts.get(0))) {
            return false;
        }
        int start = texts.get(0).length();
        for (int i = 1; i < texts.size(); i++) {
            String next = texts.get(i);
            int end = i == names.size() ? line.length() - next.length() : line.indexOf(next, start + 1);
            if (end <= start || !line.startsWith(next, end)) {
                return false;
            }
            start = end + next.length();
        }
        return start == line.length();
    }
}
