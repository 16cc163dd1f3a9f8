package io.tarn.gateway.syntax;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Takes apart the regular expressions that are only a choice of texts with wildcards, such as {@code (api|web-.*)}. */
public final class PlainChoices {
    public static final int ANY_CHARACTER = -1;
    public static final int ANY_TEXT = -2;

    private static final String SPECIAL = "\\.+*?()|[]{}^$";
    private static final String ESCAPABLE = SPECIAL + "-/:'";

    private PlainChoices() {}

    /** Each choice as its code points and wildcards; empty if the expression uses anything else. */
    public static Optional<List<List<Integer>>> split(String regex) {
        boolean grouped = regex.startsWith("(") && regex.endsWith(")");
        int[] points = (grouped ? regex.substring(1, regex.length() - 1) : regex)
                .codePoints()
                .toArray();
        List<Integer> choice = new ArrayList<>();
        List<List<Integer>> choices = new ArrayList<>(List.of(choice));
        for (int i = 0; i < points.length; i++) {
            int next = i + 1 < points.length ? points[i + 1] : ' ';
            if (points[i] == '|') {
                choice = new ArrayList<>();
                choices.add(choice);
            } else if (points[i] == '\\' && ESCAPABLE.indexOf(next) >= 0) {
                choice.add(points[++i]);
            } else if (points[i] == '.') {
                choice.addAll(
                        next == '*'
                                ? List.of(ANY_TEXT)
                                : next == '+' ? List.of(ANY_CHARACTER, ANY_TEXT) : List.of(ANY_CHARACTER));
                i += next == '*' || next == '+' ? 1 : 0;
            } else if (SPECIAL.indexOf(points[i]) >= 0) {
                return Optional.empty();
            } else {
                choice.add(points[i]);
            }
        }
        return Optional.of(choices);
    }

    /** All that the expression matches, if it is a choice with no wildcard. */
    static Optional<Set<String>> values(String regex) {
        return split(regex)
                .filter(choices -> choices.stream().flatMap(List::stream).allMatch(item -> item >= 0))
                .map(choices -> choices.stream()
                        .map(choice -> choice.stream().map(Character::toString).collect(joining()))
                        .collect(Collectors.toCollection(LinkedHashSet::new)));
    }

    /** The expression that matches only this text. */
    static String escape(String text) {
        return text.codePoints()
                .mapToObj(point -> (SPECIAL.indexOf(point) >= 0 ? "\\" : "") + Character.toString(point))
                .collect(joining());
    }
}
