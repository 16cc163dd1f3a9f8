package io.tarn.importer.text;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.HexFormat;
import java.util.Map;
import java.util.zip.GZIPInputStream;

/** Unpacks gzip, and names the other files that are mistaken for text. */
final class Containers {
    private static final int BUFFER_BYTES = 64 << 10;
    private static final String GZIP = "1f8b";
    private static final Map<String, String> REFUSED = Map.of(
            "504b0304", "a zip archive or a spreadsheet; unpack it, or save it as CSV",
            "d0cf11e0", "an Excel workbook; save it as CSV",
            "28b52ffd", "compressed with zstd; pipe it through zstd -dc",
            "fd377a58", "compressed with xz; pipe it through xz -dc",
            "425a6839", "compressed with bzip2; pipe it through bzip2 -dc");

    private Containers() {}

    static BufferedInputStream unpack(InputStream bytes) throws IOException {
        BufferedInputStream in = new NeverEmpty(bytes);
        if (firstBytes(in).startsWith(GZIP)) {
            in = new BufferedInputStream(new GZIPInputStream(in, BUFFER_BYTES), BUFFER_BYTES);
        }
        String refusal = REFUSED.get(firstBytes(in));
        if (refusal != null) {
            throw new IOException("it is " + refusal);
        }
        return in;
    }

    /** Up to four, in hexadecimal. They can be read again. */
    static String firstBytes(BufferedInputStream in) throws IOException {
        in.mark(Integer.BYTES);
        byte[] first = in.readNBytes(Integer.BYTES);
        in.reset();
        return HexFormat.of().formatHex(first);
    }

    /** JDK 17's gzip reader looks for a further member only if bytes are said to be available. */
    private static final class NeverEmpty extends BufferedInputStream {
        NeverEmpty(InputStream bytes) {
            super(bytes, BUFFER_BYTES);
        }

        @Override
        public synchronized int available() {
            return 1;
        }
    }
}
