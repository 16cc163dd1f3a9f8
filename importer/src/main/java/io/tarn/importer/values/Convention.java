package io.tarn.importer.values;

import static io.tarn.wire.InvalidBatchException.quote;

import java.text.ParseException;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * A habit that holds throughout a file, such as its decimal mark. Each value rules out the choices under which it
 * cannot be read, so a late line can settle an early one, which is then read again.
 */
public final class Convention<C extends Enum<C>> {
    private final Set<C> possible;
    private final String option;
    private final boolean chosen;
    private String witness = "";
    private boolean postponed;
    private boolean lastChance;

    /** The option is the one by which the user chooses. */
    public Convention(Class<C> choices, String option, Optional<C> choice) {
        this.possible = choice.map(EnumSet::of).orElseGet(() -> EnumSet.allOf(choices));
        this.option = option;
        this.chosen = choice.isPresent();
    }

    /** Tells whether any value was left unread. From now on, one that still has two readings is an error. */
    public boolean endSurvey() {
        lastChance = true;
        return postponed;
    }

    boolean isOnly(C choice) {
        return possible.size() == 1 && possible.contains(choice);
    }

    /** Takes what the text means under each choice that can read it. Empty if that has to wait for later lines. */
    <V> Optional<V> resolve(String text, long line, Map<C, V> readings) throws ParseException {
        List<C> left = possible.stream().filter(readings::containsKey).toList();
        if (left.isEmpty() && chosen) {
            throw new ParseException(quote(text) + " does not fit " + options(List.copyOf(possible)), 0);
        }
        if (left.isEmpty()) {
            throw new AmbiguityException(quote(text) + " needs " + options(List.copyOf(readings.keySet())) + ", unlike "
                    + witness + "; correct one of them");
        }
        if (possible.retainAll(left)) {
            witness = quote(text) + " on line " + line;
        }
        V first = readings.get(left.get(0));
        if (first != null && left.stream().allMatch(choice -> first.equals(readings.get(choice)))) {
            return Optional.of(first);
        }
        if (lastChance) {
            throw new AmbiguityException(quote(text) + " may be "
                    + left.stream()
                            .map(choice -> String.valueOf(readings.get(choice)))
                            .distinct()
                            .collect(Collectors.joining(" or "))
                    + ", and no other line settles it; give " + options(left));
        }
        postponed = true;
        return Optional.empty();
    }

    private String options(List<C> choices) {
        return choices.stream()
                .map(choice -> option + " " + choice.name().toLowerCase(Locale.ROOT))
                .collect(Collectors.joining(" or "));
    }
}
