package io.tarn.lakefiles.internal.read;

import java.io.IOException;
import java.io.InputStream;

/** Parses the Thrift structures of a file from one range of its bytes. It buffers, since Thrift takes a byte at a time. */
final class ThriftInput extends InputStream {
    interface Parser<T> {
        T read(InputStream in) throws IOException;
    }

    private final FileBytes bytes;
    private final long end;
    private final byte[] buffer = new byte[256];
    private long fetchedUntil;
    private int next;
    private int filled;

    ThriftInput(FileBytes bytes, ByteRange range) {
        this.bytes = bytes;
        this.fetchedUntil = range.start();
        this.end = range.end();
    }

    /** Thrift meets damaged bytes with exceptions of any kind. */
    <T> T parse(String what, Parser<T> parser) {
        try {
            return parser.read(this);
        } catch (IOException | RuntimeException e) {
            throw new CorruptFileException(what + " cannot be parsed", e);
        }
    }

    long position() {
        return fetchedUntil - (filled - next);
    }

    private boolean fill() {
        if (next == filled) {
            filled = (int) Math.min(buffer.length, end - fetchedUntil);
            next = 0;
            bytes.copy(fetchedUntil, buffer, 0, filled);
            fetchedUntil += filled;
        }
        return next < filled;
    }

    @Override
    public int read() {
        return fill() ? Byte.toUnsignedInt(buffer[next++]) : -1;
    }

    @Override
    public int read(byte[] out, int at, int length) {
        if (!fill()) {
            return -1;
        }
        int count = Math.min(length, filled - next);
        System.arraycopy(buffer, next, out, at, count);
        next += count;
        return count;
    }
}
