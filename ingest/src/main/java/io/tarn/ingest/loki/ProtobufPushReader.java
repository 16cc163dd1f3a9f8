package io.tarn.ingest.loki;

import static java.util.Objects.requireNonNullElse;

import io.tarn.ingest.body.Fields;
import io.tarn.wire.InvalidBatchException;
import io.tarn.wire.StringScanner;
import java.io.IOException;
import java.math.BigInteger;
import java.text.ParseException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads Loki's {@code PushRequest}. */
final class ProtobufPushReader {
    private static final int REQUEST_STREAM = 1;
    private static final int STREAM_LABELS = 1;
    private static final int STREAM_ENTRY = 2;
    private static final int ENTRY_TIME = 1;
    private static final int ENTRY_LINE = 2;
    private static final int ENTRY_METADATA = 3;
    private static final BigInteger NANOS_PER_SECOND = BigInteger.valueOf(1_000_000_000);

    /** Up to the value's opening quote. A name that is no identifier is in quotes too. */
    private static final Pattern NAME = Pattern.compile("\\s*+(?:([^\\s=,{}\"]++)|\"([^\"\\\\]++)\")\\s*+=\\s*+(?=\")");

    private static final Pattern SEPARATOR = Pattern.compile("\\s*+(,\\s*+|$)");

    private final Push push;
    private BigInteger timeNanos = BigInteger.ZERO;

    private ProtobufPushReader(Push push) {
        this.push = push;
    }

    static void read(byte[] message, Push push) throws InvalidBatchException {
        ProtobufPushReader reader = new ProtobufPushReader(push);
        try {
            for (Fields request = new Fields(message); request.next(); ) {
                if (request.number() == REQUEST_STREAM) {
                    request.message(reader::readStream);
                }
            }
        } catch (IOException e) {
            throw InvalidBatchException.malformed("the body is not a Loki push: " + e.getMessage());
        }
    }

    private void readStream(Fields stream) throws IOException, InvalidBatchException {
        String selector = "{}";
        while (stream.next()) {
            if (stream.number() == STREAM_LABELS) {
                selector = stream.lenientText();
            } else if (stream.number() == STREAM_ENTRY) {
                stream.message(this::readEntry);
            }
        }
        try {
            push.endStream(parseLabels(selector.strip()));
        } catch (ParseException e) {
            push.dropStream(InvalidBatchException.malformed(
                    "the labels " + InvalidBatchException.quote(selector) + " cannot be read: " + e.getMessage()));
        }
    }

    private List<String> parseLabels(String selector) throws ParseException, InvalidBatchException {
        if (!selector.startsWith("{") || !selector.endsWith("}")) {
            throw new ParseException("they must be in braces", 0);
        }
        String text = selector.substring(1, selector.length() - 1).strip();
        List<String> pairs = new ArrayList<>();
        for (int at = 0; at < text.length(); ) {
            Matcher name = expect(NAME, text, at, "name=\"value\"");
            StringScanner value = new StringScanner(text, name.end());
            push.addLabel(pairs, requireNonNullElse(name.group(1), name.group(2)), value.read());
            at = expect(SEPARATOR, text, value.end(), "a comma").end();
        }
        return pairs;
    }

    private static Matcher expect(Pattern pattern, String text, int at, String expected) throws ParseException {
        Matcher matcher = pattern.matcher(text).region(at, text.length());
        if (!matcher.lookingAt()) {
            throw new ParseException("expected " + expected, at);
        }
        return matcher;
    }

    private void readEntry(Fields entry) throws IOException, InvalidBatchException {
        timeNanos = BigInteger.ZERO;
        String line = "";
        List<String> metadata = new ArrayList<>();
        while (entry.next()) {
            switch (entry.number()) {
                case ENTRY_TIME -> entry.message(this::readTime);
                case ENTRY_LINE -> line = entry.lenientText();
                case ENTRY_METADATA -> entry.message(pair -> readPair(pair, metadata));
                default -> {}
            }
        }
        push.addLine(timeNanos, line, metadata);
    }

    private void readTime(Fields time) throws IOException {
        long seconds = 0;
        int nanos = 0;
        while (time.next()) {
            if (time.number() == 1) {
                seconds = time.varint();
            } else if (time.number() == 2) {
                nanos = (int) time.varint();
            }
        }
        timeNanos = BigInteger.valueOf(seconds).multiply(NANOS_PER_SECOND).add(BigInteger.valueOf(nanos));
    }

    private void readPair(Fields pair, List<String> metadata) throws IOException, InvalidBatchException {
        String name = "";
        String value = "";
        while (pair.next()) {
            if (pair.number() == 1) {
                name = pair.lenientText();
            } else if (pair.number() == 2) {
                value = pair.lenientText();
            }
        }
        push.addLabel(metadata, name, value);
    }
}
