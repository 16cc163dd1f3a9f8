package io.tarn.console.data;

import io.tarn.console.formula.Row;
import io.tarn.console.formula.Scope;
import io.tarn.console.schema.Dashboard;
import io.tarn.console.schema.Dataset;
import io.tarn.console.schema.Variable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;

/**
 * What a viewer has chosen.
 *
 * @param variables a value for each of the dashboard's
 * @param now the range's end, or the present if that is earlier
 */
public record View(Window window, Map<String, String> variables, long now) {
    private static final int MAX_VALUE = 1000;

    /** The error is made of a variable's id and what is wrong with its value. */
    public static View of(
            Dashboard dashboard,
            Window window,
            long present,
            Function<String, Optional<String>> chosen,
            BiFunction<String, String, RuntimeException> error) {
        Map<String, String> values = new HashMap<>();
        for (Variable variable : dashboard.variables()) {
            String value = chosen.apply(variable.id()).orElse(variable.initial());
            if (value.isEmpty() && variable.required()) {
                throw error.apply(variable.id(), "it is missing");
            }
            if (!value.isEmpty()
                    && !variable.options().isEmpty()
                    && !variable.options().contains(value)) {
                throw error.apply(variable.id(), "it must be one of " + String.join(", ", variable.options()));
            }
            if (value.length() > MAX_VALUE) {
                throw error.apply(variable.id(), "it is longer than " + MAX_VALUE + " characters");
            }
            values.put(variable.id(), value);
        }
        return new View(window, values, Math.min(present, window.to()));
    }

    Scope scope(List<Row> rows) {
        return new Scope(rows, variables, now);
    }

    /** A dataset's filters with their variables filled in, and without those that are empty. */
    Map<String, String> filters(Dataset dataset) {
        Map<String, String> filled = new HashMap<>(dataset.filters());
        filled.replaceAll(
                (key, value) -> value.startsWith("$") ? variables.getOrDefault(value.substring(1), "") : value);
        filled.values().removeIf(String::isEmpty);
        return filled;
    }
}
