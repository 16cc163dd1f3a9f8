package io.tarn.gateway.syntax;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.tarn.formats.regex.Regexes;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;

class RequiredTextsTest {
    private static final List<String> PIECES = List.of(
            "a", "b", "ab", "A", "é", "😀", "|", "(", ")", "(?:", "(?i:", "(?i)", "[a|]", "[)]", "\\.", "\\|", "\\b",
            "\\d", "\\x61", ".", "*", "+", "?", "{0}", "{1,2}", "{}", "{,2}", "{01}", "{", "}", "^", "$");
    private static final List<String> LETTERS =
            List.of("a", "b", "A", "B", "é", "É", "😀", ".", "|", "1", "{", ")", "{}", "{,2}", "{01}");

    private static String some(Random random, List<String> pieces) {
        return random.ints(random.nextInt(7), 0, pieces.size())
                .mapToObj(pieces::get)
                .collect(joining());
    }

    @Test
    void usualExpressionsNarrowASearch() {
        assertThat(RequiredTexts.of("(?i)(error|time out)"))
                .isEqualTo(new RequiredTexts(List.of(List.of("error"), List.of("time out")), true, true));
        assertThat(RequiredTexts.of("took \\d+ms\\.s?"))
                .isEqualTo(new RequiredTexts(List.of(List.of("took ", "ms.")), false, false));
    }

    @Test
    void noLineThatMatchesLacksTheTexts() {
        Random random = new Random(1);
        int matches = 0;
        for (int i = 0; i < 20_000; i++) {
            String regex = (random.nextInt(5) == 0 ? "(?i)" : "") + some(random, PIECES);
            LineTest test;
            try {
                test = new LineTest.Finds(Regexes.compileForLines(regex));
            } catch (IllegalArgumentException e) {
                continue;
            }
            RequiredTexts required = RequiredTexts.of(regex);
            UnaryOperator<String> fold = text -> required.ignoresCase() ? text.toLowerCase(Locale.ROOT) : text;
            for (int j = 0; j < 10; j++) {
                String line = some(random, LETTERS);
                boolean has = required.choices().stream()
                        .anyMatch(texts -> texts.stream().map(fold).allMatch(fold.apply(line)::contains));
                boolean found = test.matches(line);
                matches += found ? 1 : 0;
                assertThat(has == found || (has && !required.suffice()))
                        .as("%s in %s: %s", regex, line, required)
                        .isTrue();
            }
        }
        assertThat(matches).isGreaterThan(10_000);
    }
}
