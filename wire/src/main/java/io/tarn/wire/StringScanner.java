package io.tarn.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.text.ParseException;

/** Reads one quoted string. Escapes are Go's, so {@code \x} and octal ones stand for bytes of UTF-8. */
public final class StringScanner {
    private static final String ESCAPES = "abfnrtv\\";
    private static final String ESCAPED = "\007\b\f\n\r\t\013\\";

    private final String text;
    private final int start;
    private final char quote;
    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    private int position;

    public StringScanner(String text, int start) {
        this.text = text;
        this.start = start;
        this.quote = text.charAt(start);
        this.position = start + 1;
    }

    /** The index after the closing quote. */
    public int end() {
        return position;
    }

    public String read() throws ParseException {
        for (int point = nextPoint(); point != quote; point = nextPoint()) {
            if (point == '\\' && quote != '`') {
                readEscape(position - 1);
            } else {
                write(point);
            }
        }
        try {
            return UTF_8.newDecoder()
                    .decode(ByteBuffer.wrap(bytes.toByteArray()))
                    .toString();
        } catch (CharacterCodingException e) {
            throw new ParseException("the string is not valid UTF-8", start);
        }
    }

    private int nextPoint() throws ParseException {
        if (position == text.length() || (quote != '`' && text.charAt(position) == '\n')) {
            throw new ParseException("unterminated quoted string", start);
        }
        int point = text.codePointAt(position);
        position += Character.charCount(point);
        return point;
    }

    private void readEscape(int backslash) throws ParseException {
        int letter = nextPoint();
        if (letter == quote) {
            write(letter);
        } else if (ESCAPES.indexOf(letter) >= 0) {
            write(ESCAPED.charAt(ESCAPES.indexOf(letter)));
        } else if (letter == 'x') {
            bytes.write(digits(2, 16, 0xFF, backslash));
        } else if (letter >= '0' && letter <= '7') {
            position--;
            bytes.write(digits(3, 8, 0xFF, backslash));
        } else if (letter == 'u' || letter == 'U') {
            write(digits(letter == 'u' ? 4 : 8, 16, Character.MAX_CODE_POINT, backslash));
        } else {
            throw new ParseException("unknown escape sequence; write \\\\ for a backslash", backslash);
        }
    }

    private int digits(int count, int radix, int most, int backslash) throws ParseException {
        long value = 0;
        for (int i = 0; i < count; i++) {
            int point = nextPoint();
            int digit = point < 0x80 ? Character.digit(point, radix) : -1;
            value = value * radix + digit;
            if (digit < 0
                    || value > most
                    || (i == count - 1 && value >= Character.MIN_SURROGATE && value <= Character.MAX_SURROGATE)) {
                throw new ParseException("invalid escape sequence", backslash);
            }
        }
        return (int) value;
    }

    private void write(int point) {
        bytes.writeBytes(Character.toString(point).getBytes(UTF_8));
    }
}
