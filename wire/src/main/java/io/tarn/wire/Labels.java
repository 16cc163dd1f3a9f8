package io.tarn.wire;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** An immutable label set, sorted by name. An empty value means the label is absent, as in Prometheus. */
public final class Labels implements Comparable<Labels> {
    public static final String METRIC_NAME = "__name__";
    public static final Labels EMPTY = new Labels(new String[0]);

    /** Names and values in turn. */
    private final String[] pairs;

    private int hash;

    private Labels(String[] pairs) {
        this.pairs = pairs;
    }

    /**
     * Takes names and values in turn, in any order of names.
     *
     * @throws IllegalArgumentException if a name is given twice
     */
    public static Labels of(String... namesAndValues) {
        if (namesAndValues.length % 2 != 0) {
            throw new IllegalArgumentException("label " + namesAndValues[namesAndValues.length - 1] + " has no value");
        }
        if (isCanonical(namesAndValues)) {
            return new Labels(namesAndValues.clone());
        }
        Map<String, String> byName = new HashMap<>();
        for (int i = 0; i < namesAndValues.length; i += 2) {
            if (byName.put(namesAndValues[i], namesAndValues[i + 1]) != null) {
                throw new IllegalArgumentException(
                        "the label " + InvalidBatchException.quote(namesAndValues[i]) + " is given twice");
            }
        }
        return of(byName);
    }

    public static Labels of(Map<String, String> labels) {
        List<Map.Entry<String, String>> entries = new ArrayList<>(labels.entrySet());
        entries.removeIf(entry -> entry.getValue().isEmpty());
        entries.sort(Map.Entry.comparingByKey(Labels::compareText));
        String[] pairs = new String[entries.size() * 2];
        for (int i = 0; i < entries.size(); i++) {
            pairs[2 * i] = entries.get(i).getKey();
            pairs[2 * i + 1] = entries.get(i).getValue();
        }
        return new Labels(pairs);
    }

    private static boolean isCanonical(String[] pairs) {
        for (int i = 0; i < pairs.length; i += 2) {
            if (pairs[i + 1].isEmpty() || (i > 0 && compareText(pairs[i - 2], pairs[i]) >= 0)) {
                return false;
            }
        }
        return true;
    }

    /** Orders text by its UTF-8 bytes, as Prometheus and Trino do; {@link String#compareTo} differs above U+D7FF. */
    public static int compareText(String left, String right) {
        int shared = Math.min(left.length(), right.length());
        for (int i = 0; i < shared; i++) {
            if (left.charAt(i) != right.charAt(i)) {
                return Integer.compare(left.codePointAt(i), right.codePointAt(i));
            }
        }
        return Integer.compare(left.length(), right.length());
    }

    public int size() {
        return pairs.length / 2;
    }

    /** The length of all names and values together. */
    public long characters() {
        long total = 0;
        for (String text : pairs) {
            total += text.length();
        }
        return total;
    }

    public boolean isEmpty() {
        return pairs.length == 0;
    }

    public String name(int index) {
        return pairs[2 * index];
    }

    public String value(int index) {
        return pairs[2 * index + 1];
    }

    /** The label's value, or the empty string. */
    public String get(String name) {
        for (int i = 0; i < pairs.length; i += 2) {
            if (pairs[i].equals(name)) {
                return pairs[i + 1];
            }
        }
        return "";
    }

    /** The value of the first of these labels that is there, or the empty string. */
    public String firstOf(List<String> names) {
        for (String name : names) {
            String value = get(name);
            if (!value.isEmpty()) {
                return value;
            }
        }
        return "";
    }

    /** Sets a label; an empty value removes it. */
    public Labels with(String name, String value) {
        if (value.isEmpty()) {
            return without(name);
        }
        int at = 0;
        while (at < pairs.length && compareText(pairs[at], name) < 0) {
            at += 2;
        }
        int rest = at < pairs.length && pairs[at].equals(name) ? at + 2 : at;
        String[] changed = new String[at + 2 + pairs.length - rest];
        for (int i = 0; i < changed.length; i++) {
            changed[i] = i < at ? pairs[i] : i == at ? name : i == at + 1 ? value : pairs[i - at - 2 + rest];
        }
        return new Labels(changed);
    }

    /** Both sets of labels; where they share a name, the value of {@code other} stands. */
    public Labels withAll(Labels other) {
        if (isEmpty() || other.isEmpty()) {
            return isEmpty() ? other : this;
        }
        String[] merged = new String[pairs.length + other.pairs.length];
        int mine = 0;
        int theirs = 0;
        int length = 0;
        while (mine < pairs.length || theirs < other.pairs.length) {
            int order = mine == pairs.length
                    ? 1
                    : theirs == other.pairs.length ? -1 : compareText(pairs[mine], other.pairs[theirs]);
            System.arraycopy(order < 0 ? pairs : other.pairs, order < 0 ? mine : theirs, merged, length, 2);
            length += 2;
            mine += order <= 0 ? 2 : 0;
            theirs += order >= 0 ? 2 : 0;
        }
        return new Labels(length == merged.length ? merged : Arrays.copyOf(merged, length));
    }

    public Labels without(String name) {
        return filter(other -> !other.equals(name));
    }

    /** Keeps the labels whose name passes. */
    public Labels filter(Predicate<String> keepName) {
        String[] kept = new String[pairs.length];
        int length = 0;
        for (int i = 0; i < pairs.length; i += 2) {
            if (keepName.test(pairs[i])) {
                kept[length++] = pairs[i];
                kept[length++] = pairs[i + 1];
            }
        }
        return length == pairs.length ? this : new Labels(Arrays.copyOf(kept, length));
    }

    /** Equal labels, whose texts are those that the function gives for these. */
    public Labels shared(UnaryOperator<String> pool) {
        String[] texts = new String[pairs.length];
        Arrays.setAll(texts, i -> pool.apply(pairs[i]));
        return new Labels(texts);
    }

    /** A mutable copy, in name order. */
    public Map<String, String> toMap() {
        Map<String, String> map = new LinkedHashMap<>();
        for (int i = 0; i < pairs.length; i += 2) {
            map.put(pairs[i], pairs[i + 1]);
        }
        return map;
    }

    @Override
    public int compareTo(Labels other) {
        return Arrays.compare(pairs, other.pairs, Labels::compareText);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Labels labels && Arrays.equals(pairs, labels.pairs);
    }

    @Override
    public int hashCode() {
        if (hash == 0) {
            hash = Arrays.hashCode(pairs);
        }
        return hash;
    }

    @Override
    public String toString() {
        StringJoiner text = new StringJoiner(", ", "{", "}");
        for (int i = 0; i < pairs.length; i += 2) {
            text.add(pairs[i] + "=" + quote(pairs[i + 1]));
        }
        return text.toString();
    }

    /** A value as a string of PromQL. */
    public static String quote(String value) {
        return '"' + value.replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n") + '"';
    }
}
