package io.tarn.importer.text;

import com.github.luben.zstd.ZstdInputStream;
import com.github.luben.zstd.ZstdOutputStream;
import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.function.DoubleConsumer;

/**
 * Bytes that can be read more than once, and are the same each time: a file is held open and read only to the length
 * that it had, and a pipe is first copied to a compressed temporary file.
 */
public final class Source implements Closeable {
    private static final int COPY_BYTES = 1 << 20;
    private static final long SPARE_DISK_BYTES = 64 << 20;

    private final String name;
    private final FileChannel channel;
    private final long size;
    private final boolean copied;

    private Source(String name, FileChannel channel, boolean copied) throws IOException {
        this.name = name;
        this.channel = channel;
        this.size = channel.size();
        this.copied = copied;
    }

    public static Source of(Path file) throws IOException {
        if (Files.isDirectory(file)) {
            throw new IOException(file + ": is a folder; name the files in it");
        }
        try {
            if (Files.isRegularFile(file)) {
                return new Source(file.toString(), FileChannel.open(file), false);
            }
            try (InputStream pipe = Files.newInputStream(file)) {
                return copyOf(file.toString(), pipe);
            }
        } catch (NoSuchFileException e) {
            throw new IOException(e.getFile() + ": no such file", e);
        } catch (AccessDeniedException e) {
            throw new IOException(e.getFile() + ": permission denied", e);
        }
    }

    public static Source copyOf(String name, InputStream pipe) throws IOException {
        Path copy = Files.createTempFile("tarn-import", ".zst");
        try (OutputStream file = Files.newOutputStream(copy)) {
            // On Unix this unlinks it at once, so not even a kill leaves it behind.
            FileChannel channel = FileChannel.open(copy, StandardOpenOption.READ, StandardOpenOption.DELETE_ON_CLOSE);
            try {
                compress(pipe, file, copy.resolveSibling(".").toFile());
                return new Source(name, channel, true);
            } catch (IOException e) {
                channel.close();
                throw new IOException(name + ": cannot copy it to " + copy.getParent() + ": " + e.getMessage(), e);
            }
        }
    }

    private static void compress(InputStream pipe, OutputStream file, File folder) throws IOException {
        byte[] buffer = new byte[COPY_BYTES];
        try (OutputStream out = new ZstdOutputStream(file, 1)) {
            for (int count = COPY_BYTES; count == COPY_BYTES; ) {
                if (folder.getUsableSpace() < SPARE_DISK_BYTES) {
                    throw new IOException("the disk is nearly full; save it as a file elsewhere, and import that");
                }
                count = pipe.readNBytes(buffer, 0, COPY_BYTES);
                out.write(buffer, 0, count);
            }
        }
    }

    public String name() {
        return name;
    }

    /** From the start. The consumer learns how much of it, from 0 to 1, has been read. */
    InputStream open(DoubleConsumer progress) throws IOException {
        InputStream bytes = new Cursor(progress);
        return copied ? new ZstdInputStream(bytes) : bytes;
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }

    private final class Cursor extends InputStream {
        private final DoubleConsumer progress;
        private long position;

        Cursor(DoubleConsumer progress) {
            this.progress = progress;
        }

        @Override
        public int read() throws IOException {
            byte[] one = new byte[1];
            return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
        }

        @Override
        public int read(byte[] buffer, int offset, int length) throws IOException {
            if (position == size) {
                return -1;
            }
            int count =
                    channel.read(ByteBuffer.wrap(buffer, offset, (int) Math.min(length, size - position)), position);
            if (count < 0) {
                throw new IOException("it was cut short while it was being read");
            }
            position += count;
            progress.accept((double) position / size);
            return count;
        }
    }
}
