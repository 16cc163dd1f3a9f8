package io.tarn.cli.output;

import java.util.HexFormat;

/** Text that cannot move a terminal's cursor, or change its colors or direction. */
public final class Printable {
    private Printable() {}

    public static String of(String text) {
        StringBuilder printable = new StringBuilder(text.length());
        for (int i = 0; i < text.length(); i++) {
            char character = text.charAt(i);
            if (character == '\n' || character == '\t') {
                printable.append(character == '\n' ? "\\n" : "\\t");
            } else if (Character.isISOControl(character)
                    || (character >= 0x2028 && character <= 0x202E)
                    || (character >= 0x2066 && character <= 0x2069)) {
                printable.append("\\u").append(HexFormat.of().toHexDigits(character));
            } else {
                printable.append(character);
            }
        }
        return printable.toString();
    }
}
