package io.tarn.console.formula;

import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Cells by column, as {@link Type} describes them. A missing cell has no entry. */
public record Row(Map<String, Object> cells) {
    public static final Row EMPTY = new Row(Map.of());

    public @Nullable Object get(String column) {
        return cells.get(column);
    }

    /** Takes any number, and an {@code Instant} for a time. Null and numbers that are not finite are missing. */
    public Row with(String column, @Nullable Object value) {
        Map<String, Object> changed = new LinkedHashMap<>(cells);
        Object cell = cell(value);
        if (cell == null) {
            changed.remove(column);
        } else {
            changed.put(column, cell);
        }
        return new Row(changed);
    }

    static @Nullable Object cell(@Nullable Object value) {
        if (value instanceof Instant time) {
            return (double) time.toEpochMilli();
        }
        if (value instanceof Number number) {
            // The sum turns -0 into 0, so that equal numbers are equal keys.
            return Double.isFinite(number.doubleValue()) ? number.doubleValue() + 0.0 : null;
        }
        return value;
    }

    /** For two cells of one type, which is not a series. */
    public static int compare(Object left, Object right) {
        return left instanceof Double number
                ? number.compareTo((Double) right)
                : left.toString().compareTo(right.toString());
    }
}
