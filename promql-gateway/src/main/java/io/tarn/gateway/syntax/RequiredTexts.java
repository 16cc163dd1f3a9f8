package io.tarn.gateway.syntax;

import io.tarn.formats.regex.Regexes;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What a line must have in it for a regular expression to be found there: every text of one of the choices.
 *
 * @param ignoresCase if so, the texts are ASCII
 * @param suffice whether the expression is found in every such line
 */
public record RequiredTexts(List<List<String>> choices, boolean ignoresCase, boolean suffice) {
    private static final RequiredTexts NONE = new RequiredTexts(List.of(List.of()), false, false);
    private static final String IGNORE_CASE = "(?i)";

    /** Each text becomes a condition in SQL. */
    public static final int MAX_TEXTS = 50;

    /** Flags that reach beyond a group of their own, and escapes that are longer than two characters. */
    private static final Pattern TOO_HARD = Pattern.compile("\\(\\?[-imsU]*+\\)|\\\\[QxpP0-9]");

    private static final Pattern REPEAT = Pattern.compile("[*+?]|\\{\\d++(?:,\\d*+)?}");

    /** For a valid expression. */
    public static RequiredTexts of(String expression) {
        boolean ignoresCase = expression.startsWith(IGNORE_CASE);
        String regex = expression.substring(ignoresCase ? IGNORE_CASE.length() : 0);
        if (TOO_HARD.matcher(regex).find()) {
            return NONE;
        }
        if (regex.matches("\\([^()?\\\\\\[]*+\\)")) {
            regex = regex.substring(1, regex.length() - 1);
        }
        List<List<String>> choices = new ArrayList<>();
        List<String> texts = new ArrayList<>();
        StringBuilder text = new StringBuilder();
        boolean suffice = true;
        for (int at = 0; at < regex.length(); ) {
            boolean endsChoice = regex.charAt(at) == '|';
            int end = endOfAtom(regex, at);
            int afterRepeats = end;
            for (Matcher repeat = REPEAT.matcher(regex);
                    !endsChoice && repeat.region(afterRepeats, regex.length()).lookingAt(); ) {
                afterRepeats = repeat.end();
            }
            Optional<String> plain = plain(regex.substring(at, end), ignoresCase);
            if (plain.isPresent() && afterRepeats == end) {
                text.append(plain.get());
            } else {
                suffice &= endsChoice;
                texts.add(text.toString());
                text.setLength(0);
            }
            if (endsChoice) {
                choices.add(withoutEmpty(texts));
                texts.clear();
            }
            at = afterRepeats;
        }
        texts.add(text.toString());
        choices.add(withoutEmpty(texts));
        return choices.stream().mapToInt(choice -> Math.max(1, choice.size())).sum() > MAX_TEXTS
                ? NONE
                : new RequiredTexts(choices, ignoresCase, suffice);
    }

    private static List<String> withoutEmpty(List<String> texts) {
        return texts.stream().filter(text -> !text.isEmpty()).toList();
    }

    /** An atom is a character, an escape, a class or a whole group. */
    private static int endOfAtom(String regex, int start) {
        int at = start;
        int depth = 0;
        do {
            depth += regex.charAt(at) == '(' ? 1 : regex.charAt(at) == ')' ? -1 : 0;
            at = regex.offsetByCodePoints(Regexes.endOfItem(regex, at), 1);
        } while (depth > 0);
        return at;
    }

    private static Optional<String> plain(String atom, boolean ignoresCase) {
        if (atom.matches("\\\\\\p{Punct}")) {
            return Optional.of(atom.substring(1));
        }
        return Optional.of(atom)
                .filter(text -> PlainChoices.escape(text).equals(text) && (!ignoresCase || text.charAt(0) < 0x80));
    }
}
