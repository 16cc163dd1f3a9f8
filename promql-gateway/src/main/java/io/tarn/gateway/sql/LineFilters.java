package io.tarn.gateway.sql;

import static java.util.stream.Collectors.joining;

import io.tarn.gateway.syntax.LineTest;
import io.tarn.gateway.syntax.RequiredTexts;
import io.tarn.gateway.syntax.Stage;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;

/** Translates line filters. As with series, no user's regular expression reaches Trino: only the texts that it requires do. */
final class LineFilters {
    private LineFilters() {}

    /** It holds for every line that passes, and if the filter is exact, for no other. */
    static Sql of(Stage.LineFilter filter) {
        Sql any = Sql.or(filter.tests().stream()
                .map(LineFilters::required)
                .filter(required -> filter.positive() || required.suffice())
                .map(LineFilters::of)
                .toList());
        return filter.positive() ? any : Sql.of("NOT {0}", any);
    }

    static boolean isExact(Stage.LineFilter filter) {
        return filter.tests().stream().map(LineFilters::required).allMatch(RequiredTexts::suffice);
    }

    private static RequiredTexts required(LineTest test) {
        if (test instanceof LineTest.Contains contains) {
            return new RequiredTexts(List.of(List.of(contains.text())), false, true);
        }
        return test instanceof LineTest.Finds finds
                ? RequiredTexts.of(finds.regex().pattern())
                : new RequiredTexts(
                        List.of(((LineTest.Fits) test)
                                .pattern().texts().stream()
                                        .limit(RequiredTexts.MAX_TEXTS)
                                        .toList()),
                        false,
                        false);
    }

    private static Sql of(RequiredTexts required) {
        return Sql.or(required.choices().stream()
                .map(texts -> Sql.and(texts.stream()
                        .filter(text -> !text.isEmpty())
                        .map(text -> required.ignoresCase()
                                ? Sql.of("regexp_like(message, {0})", inAnyCase(text))
                                : Sql.of("strpos(message, {0}) > 0", text))
                        .toList()))
                .toList());
    }

    /** Spelled out, because Trino's own folding differs from RE2's. The Kelvin sign and the long s fold to ASCII letters. */
    private static String inAnyCase(String ascii) {
        return ascii.toLowerCase(Locale.ROOT)
                .chars()
                .mapToObj(character -> switch (character) {
                    case 'k' -> "[kK\u212A]";
                    case 's' -> "[sS\u017F]";
                    default ->
                        Character.isLetter(character)
                                ? "[" + (char) character + (char) Character.toUpperCase(character) + "]"
                                : "\\x" + HexFormat.of().toHexDigits((byte) character);
                })
                .collect(joining());
    }
}
