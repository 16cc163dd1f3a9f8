package io.tarn.agent.metrics;

import io.tarn.wire.Utf8;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/** The lines of a response, bounded in length, number and time. */
final class PageLines implements Closeable {
    private static final int MAX_LINE_BYTES = 64 << 10;
    private static final long MAX_PAGE_BYTES = 64 << 20;

    private final InputStream in;
    private final long statedBytes;
    private final long deadlineNanos;
    private final byte[] buffer = new byte[MAX_LINE_BYTES];
    private int start;
    private int end;
    private long bytes;
    private int number;

    PageLines(HttpURLConnection connection, long deadlineNanos) throws IOException {
        boolean packed = "gzip".equalsIgnoreCase(connection.getContentEncoding());
        this.in = packed ? new GZIPInputStream(connection.getInputStream()) : connection.getInputStream();
        this.statedBytes = packed ? -1 : connection.getContentLengthLong();
        this.deadlineNanos = deadlineNanos;
    }

    /** Null after the last. */
    @Nullable
    String next() throws IOException {
        for (int length = 0; ; length++) {
            if (start + length == end && !fill()) {
                return length == 0 ? null : take(length, length);
            }
            if (buffer[start + length] == '\n') {
                return take(length > 0 && buffer[start + length - 1] == '\r' ? length - 1 : length, length + 1);
            }
        }
    }

    int number() {
        return number;
    }

    private String take(int length, int consumed) throws IOException {
        number++;
        String line = Utf8.decode(buffer, start, length);
        if (line == null) {
            throw new IOException("line " + number + ": not valid UTF-8");
        }
        start += consumed;
        return line;
    }

    private boolean fill() throws IOException {
        System.arraycopy(buffer, start, buffer, 0, end - start);
        end -= start;
        start = 0;
        if (end == buffer.length) {
            throw new IOException("line " + (number + 1) + ": longer than " + MAX_LINE_BYTES + " bytes");
        }
        int count = in.read(buffer, end, buffer.length - end);
        if (System.nanoTime() - deadlineNanos > 0) {
            throw new IOException("the page took longer than scrape.timeout");
        }
        if (count < 0) {
            // The JDK takes an early end of the connection for that of the page, which could cut a number short.
            if (bytes < statedBytes) {
                throw new IOException("the page was cut off");
            }
            return false;
        }
        end += count;
        bytes += count;
        if (bytes > MAX_PAGE_BYTES) {
            throw new IOException("the page is larger than " + (MAX_PAGE_BYTES >> 20) + " MiB");
        }
        return true;
    }

    @Override
    public void close() throws IOException {
        in.close();
    }
}
