package io.tarn.gateway.eval.logs;

import io.tarn.gateway.syntax.Quantity;
import io.tarn.gateway.syntax.Stage;
import io.tarn.iceberg.rows.Event;
import io.tarn.wire.Labels;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/** The fields that some lines have in their attributes, or would give to {@code json} or {@code logfmt}. */
public final class DetectedFields {
    private static final int MAX_FIELDS = 2000;
    private static final int MAX_VALUES = 100_000;

    /**
     * One field.
     *
     * @param parsers those that find it; none for an attribute
     */
    public record Field(Set<String> values, Set<String> parsers) {
        /** The narrowest of Loki's types that every value has. */
        public String type() {
            if (values.stream().allMatch(value -> value.matches("[-+]?\\d{1,18}"))) {
                return "int";
            }
            for (Quantity quantity : Quantity.values()) {
                if (values.stream().allMatch(value -> quantity.parse(value).isPresent())) {
                    return quantity == Quantity.NUMBER
                            ? "float"
                            : quantity.name().toLowerCase(Locale.ROOT);
                }
            }
            return Set.of("true", "false").containsAll(values) ? "boolean" : "string";
        }
    }

    private final Map<String, Field> fields = new TreeMap<>();
    private int values;

    private DetectedFields() {}

    public static Map<String, Field> of(List<Line> lines) {
        DetectedFields found = new DetectedFields();
        lines.forEach(line -> found.add(line.event()));
        return found.fields;
    }

    private void add(Event event) {
        Labels stream = Line.streamOf(event);
        Line plain = new Line(event, stream);
        note(plain, stream, Set.of());
        Line json = new Line(event, stream);
        JsonFields.extract(Map.of(), json);
        if (json.hasFailed()) {
            Line logfmt = new Line(event, stream);
            LogfmtFields.extract(new Stage.Logfmt(false, Map.of()), logfmt);
            note(logfmt, plain.labels(), Set.of("logfmt"));
        } else {
            note(json, plain.labels(), Set.of("json"));
        }
    }

    private void note(Line line, Labels known, Set<String> parsers) {
        line.map().forEach((name, value) -> {
            if (!known.get(name).equals(value)
                    && !name.startsWith("__")
                    && values < MAX_VALUES
                    && (fields.size() < MAX_FIELDS || fields.containsKey(name))) {
                Field field = fields.computeIfAbsent(name, key -> new Field(new TreeSet<>(), new TreeSet<>()));
                values += field.values.add(value) ? 1 : 0;
                field.parsers.addAll(parsers);
            }
        });
    }
}
