package io.tarn.gateway.sql;

import static java.util.stream.Collectors.joining;

import io.tarn.gateway.syntax.PlainChoices;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/** Translates a choice of plain texts with {@code .}, {@code .*} and {@code .+} in them, as most patterns are. */
final class LikePatterns {
    private static final int MAX_CHOICES = 50;

    /** The automaton that Trino builds can double with each of these. */
    private static final int MAX_SINGLE_WILDCARDS = 4;

    private static final int MAX_LENGTH = 200;

    private LikePatterns() {}

    /** Patterns for {@code LIKE} with the escape character {@code \}; empty if the expression is of any other form. */
    static Optional<List<String>> of(String regex) {
        return PlainChoices.split(regex)
                .filter(choices -> choices.size() <= MAX_CHOICES)
                .filter(choices -> choices.stream().allMatch(LikePatterns::isSmall))
                .map(choices -> choices.stream()
                        .map(choice ->
                                choice.stream().map(LikePatterns::translate).collect(joining()))
                        .toList());
    }

    private static boolean isSmall(List<Integer> choice) {
        return choice.size() <= MAX_LENGTH
                && Collections.frequency(choice, PlainChoices.ANY_CHARACTER) <= MAX_SINGLE_WILDCARDS;
    }

    private static String translate(int item) {
        return switch (item) {
            case PlainChoices.ANY_CHARACTER -> "_";
            case PlainChoices.ANY_TEXT -> "%";
            case '_', '%', '\\' -> "\\" + Character.toString(item);
            default -> Character.toString(item);
        };
    }
}
