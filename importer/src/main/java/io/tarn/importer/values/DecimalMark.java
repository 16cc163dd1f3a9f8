package io.tarn.importer.values;

import io.tarn.formats.exposition.Numbers;
import java.util.OptionalDouble;
import java.util.regex.Pattern;

/** What stands before a number's fraction. The other mark, a space or an apostrophe may group its thousands. */
public enum DecimalMark {
    POINT('.', ','),
    COMMA(',', '.');

    private static final Pattern OTHER_GROUPING = Pattern.compile("[ '’]");

    private final char mark;
    private final String grouping;

    @SuppressWarnings("ImmutableEnumChecker") // A pattern never changes.
    private final Pattern form;

    DecimalMark(char mark, char grouping) {
        this.mark = mark;
        this.grouping = String.valueOf(grouping);
        this.form = Pattern.compile("[+-]?(?:\\d*|[1-9]\\d{0,2}([" + grouping + " '’])\\d{3}(?:\\1\\d{3}){0,9})(?:["
                + mark + "]\\d*)?(?:[eE][+-]?\\d+)?");
    }

    OptionalDouble read(String text) {
        if (!form.matcher(text).matches()) {
            return OptionalDouble.empty();
        }
        return Numbers.value(OTHER_GROUPING
                .matcher(text.replace(grouping, ""))
                .replaceAll("")
                .replace(mark, '.'));
    }
}
