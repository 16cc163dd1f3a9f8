package io.tarn.console.files;

import static java.util.Objects.requireNonNull;

import io.tarn.config.Section;
import io.tarn.console.formula.Formula;
import io.tarn.console.formula.FormulaException;
import io.tarn.console.formula.Type;
import io.tarn.wire.InvalidBatchException;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the kinds of value that recur in a dashboard file. */
final class Keys {
    private static final Pattern ID = Pattern.compile("[a-z][a-z0-9_-]{0,63}");
    private static final Pattern NAME = Pattern.compile("[A-Za-z_]\\w{0,63}");
    private static final Pattern PLACEHOLDER = Pattern.compile("\\{([^{}]*)}");
    private static final int MAX_TEXT = 500;

    private Keys() {}

    static String id(Section section) {
        String id = section.requiredString("id");
        if (!ID.matcher(id).matches()) {
            throw section.error("id", "must be up to 64 small letters, digits, - and _, and begin with a letter");
        }
        return id;
    }

    /** Checks the name of a column or a variable, which expressions must be able to spell. */
    static String name(Section section, String key, String name) {
        if (!NAME.matcher(name).matches()) {
            throw section.error(
                    key, "has " + InvalidBatchException.quote(name) + ", but a name is up to 64 letters, digits and _");
        }
        return name;
    }

    static String text(Section section, String key, String otherwise) {
        String text = section.string(key).orElse(otherwise);
        if (text.length() > MAX_TEXT) {
            throw section.error(key, "is longer than " + MAX_TEXT + " characters");
        }
        return text;
    }

    static List<String> list(Section section, String key, int most) {
        return bounded(section, key, section.strings(key).orElse(List.of()), most);
    }

    static <T> List<T> bounded(Section section, String key, List<T> items, int most) {
        if (items.size() > most) {
            throw section.error(key, "may have " + most + " entries at most");
        }
        return items;
    }

    static @Nullable Double number(Section section, String key) {
        OptionalDouble number = section.decimal(key);
        return number.isPresent() ? number.getAsDouble() : null;
    }

    /** Checks that a key names one of the things that there are. */
    static String oneOf(Section section, String key, String name, String kind, Collection<String> known) {
        if (!known.contains(name)) {
            throw section.error(
                    key,
                    "names " + InvalidBatchException.quote(name) + ", which is no " + kind
                            + (known.isEmpty() ? "" : "; there are " + String.join(", ", new TreeSet<>(known))));
        }
        return name;
    }

    static List<String> inModes(Section section, Set<String> modes) {
        List<String> named = list(section, "in_modes", DashboardReader.MAX_MODES);
        named.forEach(mode -> oneOf(section, "in_modes", mode, "mode", modes));
        return named;
    }

    static Type column(Section section, String key, String name, Map<String, Type> columns) {
        return requireNonNull(columns.get(oneOf(section, key, name, "column", columns.keySet())));
    }

    /** A column of single values. */
    static String plainColumn(Section section, String key, String name, Map<String, Type> columns) {
        if (column(section, key, name, columns) == Type.SERIES) {
            throw section.error(
                    key, "names " + name + ", which is a series; compute a number from it, such as max(" + name + ")");
        }
        return name;
    }

    /** A text in which {@code {column}} stands for a cell. */
    static String template(Section section, String key, String otherwise, Map<String, Type> columns) {
        String text = text(section, key, otherwise);
        PLACEHOLDER.matcher(text).results().forEach(found -> plainColumn(section, key, found.group(1), columns));
        return text;
    }

    static Formula formula(Section section, String key, Function<String, Formula> parse) {
        try {
            return parse.apply(section.requiredString(key));
        } catch (FormulaException e) {
            throw section.error(key, "is no valid expression: " + e.getMessage());
        }
    }
}
