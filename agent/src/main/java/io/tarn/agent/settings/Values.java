package io.tarn.agent.settings;

import com.google.re2j.Pattern;
import io.tarn.config.Section;
import io.tarn.formats.regex.Regexes;
import io.tarn.wire.InvalidBatchException;
import io.tarn.wire.Labels;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/** Reads the kinds of value that several tables have. */
final class Values {
    private static final int MAX_LABELS = 16;
    private static final int MAX_CHARACTERS = 256;

    private Values() {}

    static Duration interval(Section section, Duration otherwise) {
        return section.duration("interval", otherwise, Duration.ofMillis(100), Duration.ofDays(1));
    }

    static Optional<String> name(Section section, String key) {
        Optional<String> name = section.string(key);
        if (name.isPresent() && (name.get().isEmpty() || name.get().length() > MAX_CHARACTERS)) {
            throw section.error(key, "must have 1 to " + MAX_CHARACTERS + " characters");
        }
        return name;
    }

    static String requiredName(Section section, String key) {
        return name(section, key).orElseThrow(() -> section.error(key, "is missing"));
    }

    static Labels labels(Section section, String key) {
        Map<String, String> labels = section.section(key).passThrough();
        if (labels.size() > MAX_LABELS) {
            throw section.error(key, "has more than " + MAX_LABELS + " labels");
        }
        labels.forEach((name, value) -> {
            if (name.isEmpty() || name.startsWith("__") || name.equals("le")) {
                throw section.error(key, "cannot have a label named " + InvalidBatchException.quote(name));
            }
            if (value.isEmpty() || Math.max(name.length(), value.length()) > MAX_CHARACTERS) {
                throw section.error(key, "must have names and values of 1 to " + MAX_CHARACTERS + " characters");
            }
        });
        return Labels.of(labels);
    }

    static Optional<Pattern> regex(Section section, String key) {
        return section.string(key).map(text -> regex(section, key, text));
    }

    static Pattern regex(Section section, String key, String text) {
        try {
            return Regexes.compile(text);
        } catch (IllegalArgumentException e) {
            throw section.error(key, "is wrong: " + e.getMessage());
        }
    }

    /** Tables of which no two may have the same identity. */
    static <T> List<T> distinct(
            List<Section> sections, int most, String key, Function<Section, T> reader, Function<T, ?> identity) {
        Set<Object> seen = new HashSet<>();
        List<T> all = new ArrayList<>();
        for (Section section : sections) {
            T item = reader.apply(section);
            if (!seen.add(identity.apply(item))) {
                throw section.error(key, "repeats that of an earlier table: " + identity.apply(item));
            }
            if (seen.size() > most) {
                throw section.error(key, "is one too many; there may be " + most);
            }
            all.add(item);
        }
        return List.copyOf(all);
    }
}
