package io.tarn.agent.logs;

import java.io.Closeable;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import java.util.Arrays;

/** The text of a log file, which may be gzipped. It stays readable after the file is renamed or deleted. */
interface Content extends Closeable {
    String GZIP = ".gz";

    /** Fills the start of the array from that position. Fewer bytes than asked for mean that the text ends there. */
    int read(long position, byte[] into, int length) throws IOException;

    long length() throws IOException;

    default byte[] slice(long position, int length) throws IOException {
        byte[] bytes = new byte[length];
        return Arrays.copyOf(bytes, read(position, bytes, length));
    }

    static Content open(Path path) throws IOException {
        RandomAccessFile file = new RandomAccessFile(path.toFile(), "r");
        return path.toString().endsWith(GZIP) ? new GzipContent(file) : new Plain(file);
    }

    /** A file that is not compressed. */
    record Plain(RandomAccessFile file) implements Content {
        @Override
        public int read(long position, byte[] into, int length) throws IOException {
            file.seek(position);
            int filled = 0;
            while (filled < length) {
                int count = file.read(into, filled, length - filled);
                if (count < 0) {
                    break;
                }
                filled += count;
            }
            return filled;
        }

        @Override
        public long length() throws IOException {
            return file.length();
        }

        @Override
        public void close() throws IOException {
            file.close();
        }
    }
}
