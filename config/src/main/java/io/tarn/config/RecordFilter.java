package io.tarn.config;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * Which log records something is derived from. Each map has, by field, patterns of which any may match.
 *
 * @param where every field must match
 * @param unless no field may match
 */
public record RecordFilter(Glob tenant, Map<String, List<Glob>> where, Map<String, List<Glob>> unless)
        implements Serializable {
    static final RecordFilter ALL = new RecordFilter(Glob.ANY, Map.of(), Map.of());

    static RecordFilter read(Section section) {
        RecordFilter filter =
                new RecordFilter(Glob.read(section, "tenant"), patterns(section, "where"), patterns(section, "unless"));
        if (filter.where.isEmpty()) {
            throw section.error("where", "must say which records count, as in where = { target = \"api\" }");
        }
        return filter;
    }

    /** A field may hold any text, so unlike {@link Glob#read} this cannot tell a regular expression from a value. */
    private static Map<String, List<Glob>> patterns(Section parent, String key) {
        Section section = parent.section(key);
        Map<String, List<Glob>> patterns = new TreeMap<>();
        section.passThroughLists().forEach((field, texts) -> {
            if (texts.isEmpty()) {
                throw section.error(field, "needs at least one value");
            }
            patterns.put(field, texts.stream().map(Glob::new).toList());
        });
        return patterns;
    }

    /** The function gives a record's value of a field, which is empty if it has none. */
    public boolean matches(String tenantName, UnaryOperator<String> fields) {
        return where.entrySet().stream().allMatch(field -> matches(field, fields))
                && unless.entrySet().stream().noneMatch(field -> matches(field, fields))
                && tenant.matches(tenantName);
    }

    /** Only the empty pattern matches a missing field, so {@code *} means that it is there. */
    private static boolean matches(Map.Entry<String, List<Glob>> field, UnaryOperator<String> fields) {
        String value = fields.apply(field.getKey());
        return field.getValue().stream()
                .anyMatch(glob -> value.isEmpty() ? glob.pattern().isEmpty() : glob.matches(value));
    }

    Stream<String> fields() {
        return Stream.concat(where.keySet().stream(), unless.keySet().stream());
    }
}
