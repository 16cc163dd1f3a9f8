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

    /** With ASCII in place of typeset spaces and minus signs. */
    static String plain(String cell) {
        return strip(cell)
                .replace('\u00A0', ' ')
                .replace('\u202F', ' ')
                .replace('\u2009', ' ')
                .replace('\u2212', '-');
    }

    private static boolean isSpace(char character) {
        return Character.isWhitespace(character) || Character.isSpaceChar(character) || character == '\u200B';
    }
}
