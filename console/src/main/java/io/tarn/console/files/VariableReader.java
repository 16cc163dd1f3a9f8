package io.tarn.console.files;

import io.tarn.config.Section;
import io.tarn.console.formula.Statistic;
import io.tarn.console.schema.Variable;
import io.tarn.wire.Alert;
import io.tarn.wire.Severity;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Reads one of {@code [[variables]]}. */
final class VariableReader {
    static final List<String> SEVERITIES =
            Stream.of(Severity.values()).map(Severity::label).toList();
    static final List<String> STATES =
            Stream.of(Alert.State.values()).map(Alert.State::label).toList();
    private static final int MAX_OPTIONS = 200;

    private VariableReader() {}

    static Variable read(String id, Section table, Set<String> modes) {
        if (Variable.RESERVED.contains(Keys.name(table, "id", id))) {
            throw table.error("id", "may not be any of " + String.join(", ", new TreeSet<>(Variable.RESERVED)));
        }
        Variable.Kind kind = table.requiredChoice("kind", Variable.Kind.class);
        List<String> options =
                switch (kind) {
                    case SEVERITY -> options(table, SEVERITIES, "severity");
                    case STATE -> options(table, STATES, "state");
                    case STATISTIC -> options(table, Statistic.labels(), "statistic");
                    case CHOICE, LABEL -> Keys.list(table, "options", MAX_OPTIONS);
                    case HOST, METRIC, TEXT -> List.of();
                };
        if (kind == Variable.Kind.CHOICE && options.isEmpty()) {
            throw table.error("options", "is missing");
        }
        boolean required =
                kind == Variable.Kind.STATISTIC || kind == Variable.Kind.METRIC || table.bool("required", false);
        String initial = Keys.text(table, "default", required && !options.isEmpty() ? options.get(0) : "");
        if (!options.isEmpty() && (required || !initial.isEmpty())) {
            Keys.oneOf(table, "default", initial, "option", options);
        }
        return new Variable(
                id,
                Keys.text(table, "title", id),
                kind,
                initial,
                required,
                options,
                kind == Variable.Kind.LABEL
                        ? Keys.name(table, "label", table.string("label").orElse(id))
                        : "",
                Keys.inModes(table, modes));
    }

    /** All that the kind has, or those that the file picks. */
    private static List<String> options(Section table, List<String> all, String kind) {
        List<String> picked = Keys.list(table, "options", MAX_OPTIONS);
        picked.forEach(option -> Keys.oneOf(table, "options", option, kind, all));
        return picked.isEmpty() ? all : picked;
    }
}
