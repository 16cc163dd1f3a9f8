package io.tarn.agent.logs;

import java.io.BufferedInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.nio.channels.Channels;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/** Reads forwards. It can step back to where its last read began; any further, and it starts again. */
final class GzipContent implements Content {
    private static final int BLOCK_BYTES = 8192;

    private final RandomAccessFile file;
    private @Nullable InputStream in;
    private long marked;

    GzipContent(RandomAccessFile file) {
        this.file = file;
    }

    @Override
    public int read(long position, byte[] into, int length) throws IOException {
        InputStream stream = skipTo(position);
        stream.mark(length + 1);
        return stream.readNBytes(into, 0, length);
    }

    @Override
    public long length() throws IOException {
        skipTo(Long.MAX_VALUE).mark(1);
        return marked;
    }

    private InputStream skipTo(long position) throws IOException {
        InputStream stream = in;
        // After a failure, the next read starts again.
        in = null;
        if (stream == null || position < marked) {
            if (stream != null) {
                stream.close();
            }
            file.seek(0);
            stream = new BufferedInputStream(new GZIPInputStream(
                    new FilterInputStream(Channels.newInputStream(file.getChannel())) {
                        @Override
                        public void close() {
                            // The file is needed again.
                        }
                    },
                    BLOCK_BYTES));
            marked = 0;
        } else {
            stream.reset();
        }
        for (long skipped = 1; skipped > 0 && marked < position; marked += skipped) {
            skipped = stream.skip(position - marked);
        }
        in = stream;
        return stream;
    }

    @Override
    public void close() throws IOException {
        if (in != null) {
            in.close();
        }
        file.close();
    }
}
