package io.tarn.importer.text;

import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.CodingErrorAction;
import java.text.ParseException;
import java.util.function.DoubleConsumer;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/** One reading of a source. A line ends at LF, CRLF or CR. */
public final class Lines implements Closeable {
    public static final int MAX_CHARACTERS = 1 << 20;

    /** No text has this code point, so it can mark the bytes that did not decode until their line is known. */
    private static final String UNDECODED = "\uFFFF";

    private static final String BYTE_ORDER_MARK = "\uFEFF";

    /** DOS's {@code copy} ends a file with it. */
    private static final String CONTROL_Z = "\u001A";

    private final String name;
    private final Reader reader;
    private final Encoding encoding;
    private final char[] buffer = new char[32 << 10];
    private final StringBuilder line = new StringBuilder();
    private int at;
    private int filled;
    private boolean afterReturn;
    private boolean ended;
    private long number;

    private Lines(String name, BufferedInputStream bytes, Encoding presumed) throws IOException {
        this.name = name;
        this.encoding = presumed.forFileThatBegins(Containers.firstBytes(bytes));
        this.reader = new InputStreamReader(
                bytes,
                encoding.charset()
                        .newDecoder()
                        .onMalformedInput(CodingErrorAction.REPLACE)
                        .onUnmappableCharacter(CodingErrorAction.REPLACE)
                        .replaceWith(UNDECODED));
    }

    public static Lines of(Source source, Encoding presumed, DoubleConsumer progress) throws IOException {
        InputStream bytes = source.open(progress);
        try {
            return new Lines(source.name(), Containers.unpack(bytes), presumed);
        } catch (IOException e) {
            bytes.close();
            throw new IOException(source.name() + ": " + describe(e), e);
        }
    }

    /** That of the line read last, from 1. */
    public long number() {
        return number;
    }

    /** Whether the line read last had a line end. */
    public boolean wasEnded() {
        return ended;
    }

    /** Null at the end. A {@link ParseException} is about this line alone, and the next can still be read. */
    public @Nullable String next() throws IOException, ParseException {
        if (afterReturn && fill() && buffer[at] == '\n') {
            at++;
        }
        afterReturn = false;
        if (!fill()) {
            return null;
        }
        line.setLength(0);
        ended = false;
        while (!ended && fill()) {
            int start = at;
            while (at < filled && buffer[at] != '\n' && buffer[at] != '\r') {
                at++;
            }
            line.append(buffer, start, Math.min(at - start, MAX_CHARACTERS + 1 - line.length()));
            if (at < filled) {
                ended = true;
                afterReturn = buffer[at++] == '\r';
            }
        }
        number++;
        return checked(line.toString());
    }

    private String checked(String text) throws WrongEncodingException, ParseException {
        if (text.length() > MAX_CHARACTERS) {
            throw new ParseException("the line has more than " + MAX_CHARACTERS + " characters", 0);
        }
        if (text.indexOf('\0') >= 0) {
            throw new ParseException("the line has a NUL character, which no text has", 0);
        }
        boolean undecoded = text.contains(UNDECODED);
        if (encoding.isGuess() && (undecoded || encoding.isImplausible(text))) {
            throw new WrongEncodingException(name, number, encoding);
        }
        if (undecoded) {
            throw new ParseException("the line is not valid " + encoding.charset(), 0);
        }
        // Files that were joined have a mark at each seam.
        int start = 0;
        while (text.startsWith(BYTE_ORDER_MARK, start)) {
            start++;
        }
        return text.equals(CONTROL_Z) ? "" : text.substring(start);
    }

    private boolean fill() throws IOException {
        if (at == filled) {
            try {
                filled = Math.max(0, reader.read(buffer));
                at = 0;
            } catch (IOException e) {
                throw new IOException(name + ":" + (number + 1) + ": " + describe(e), e);
            }
        }
        return at < filled;
    }

    private static String describe(IOException failure) {
        if (failure instanceof EOFException || failure instanceof ZipException) {
            return "the gzip data is damaged or cut short";
        }
        return String.valueOf(failure.getMessage());
    }

    @Override
    public void close() throws IOException {
        reader.close();
    }
}
