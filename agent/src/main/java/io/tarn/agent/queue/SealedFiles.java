package io.tarn.agent.queue;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tarn.config.ConfigException;
import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.Optional;
import java.util.zip.CRC32;

/** {@code magic[8] | version u16 | content | CRC-32 of the rest}, big-endian. A file is there whole, or not at all. */
final class SealedFiles {
    static final String UNFINISHED = ".tmp";

    private static final byte[] MAGIC = "TARNAGT\n".getBytes(UTF_8);
    private static final short VERSION = 1;
    private static final int HEADER_BYTES = MAGIC.length + Short.BYTES;
    private static final int MAX_BYTES = 16 << 20;

    private SealedFiles() {}

    /** The name lasts through a loss of power only after {@link #syncFolder}. */
    static void write(Path file, byte[] content) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(HEADER_BYTES + content.length + Integer.BYTES)
                .put(MAGIC)
                .putShort(VERSION)
                .put(content);
        bytes.putInt(checksum(bytes.array()));
        Path unfinished = file.resolveSibling(file.getFileName() + UNFINISHED);
        try (FileOutputStream out = new FileOutputStream(unfinished.toFile())) {
            out.write(bytes.array());
            out.getFD().sync();
        } catch (IOException e) {
            Files.deleteIfExists(unfinished);
            throw e;
        }
        Files.move(unfinished, file, StandardCopyOption.ATOMIC_MOVE);
    }

    static void syncFolder(Path folder) throws IOException {
        try (FileChannel channel = FileChannel.open(folder)) {
            channel.force(true);
        }
    }

    /** Empty if the file is damaged. */
    static Optional<DataInputStream> read(Path file) throws IOException {
        byte[] bytes = Files.size(file) > MAX_BYTES ? new byte[0] : Files.readAllBytes(file);
        int end = bytes.length - Integer.BYTES;
        if (end < HEADER_BYTES
                || !Arrays.equals(bytes, 0, MAGIC.length, MAGIC, 0, MAGIC.length)
                || ByteBuffer.wrap(bytes).getInt(end) != checksum(bytes)) {
            return Optional.empty();
        }
        if (ByteBuffer.wrap(bytes).getShort(MAGIC.length) != VERSION) {
            throw new ConfigException(file + ": written by a newer agent; upgrade this one");
        }
        return Optional.of(new DataInputStream(new ByteArrayInputStream(bytes, HEADER_BYTES, end - HEADER_BYTES)));
    }

    private static int checksum(byte[] file) {
        CRC32 crc = new CRC32();
        crc.update(file, 0, file.length - Integer.BYTES);
        return (int) crc.getValue();
    }
}
