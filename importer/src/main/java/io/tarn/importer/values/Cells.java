package io.tarn.importer.values;

/** The white space of spreadsheets, which includes the no-break kinds that {@link String#strip} keeps. */
public final class Cells {
    private Cells() {}

    public static String strip(String cell) {
        int start = 0;
        int end = cell.length();
        while (start < end && isSpace(cell.charAt(start))) {
            start++;
        }
        while (end > start && isSpace(cell.charAt(end - 1))) {
            end--;
        }
        return cell.substring(start, end);
    }

    /** With ASCII in place of typeset spaces and minus signs, and of full-width characters. */
    static String plain(String cell) {
        char[] characters = strip(cell).toCharArray();
        for (int i = 0; i < characters.length; i++) {
            char typed = characters[i];
            if (typed >= '\uFF01' && typed <= '\uFF5E') {
                characters[i] = (char) (typed - '\uFF01' + '!');
            } else if (typed > '~') {
                characters[i] = isSpace(typed) ? ' ' : typed == '\u2212' ? '-' : typed;
            }
        }
        return new String(characters);
    }

    private static boolean isSpace(char character) {
        return Character.isWhitespace(character) || Character.isSpaceChar(character) || character == '\u200B';
    }
}
