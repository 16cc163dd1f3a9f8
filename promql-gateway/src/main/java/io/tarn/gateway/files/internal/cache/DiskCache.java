package io.tarn.gateway.files.internal.cache;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.RemovalCause;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.regex.Pattern;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Blocks in a local folder, one file each. A file's header has a checksum of its block and of the block's place, so one
 * that is damaged, cut short or of another format counts as missing. The folder may be deleted at any time.
 */
final class DiskCache {
    private static final Logger LOG = LoggerFactory.getLogger(DiskCache.class);

    /** "TRB" and the format's version. */
    private static final int MAGIC = 0x54524201;

    private static final int HEADER_BYTES = 8;

    /** What a file system gives even the smallest file. */
    private static final int UNIT_BYTES = 4096;

    /** Nothing else in the folder is ever deleted. */
    private static final Pattern OWN_NAME = Pattern.compile("[0-9a-f-]{36}_\\d+\\.block(\\d+\\.draft)?");

    private final Path folder;

    /** The size of each file, by name. */
    private final Cache<String, Integer> files;

    private final AtomicBoolean failing = new AtomicBoolean();

    /** Takes over the files that an earlier process left. */
    DiskCache(Path folder, long maxBytes) {
        this.folder = folder;
        files = Caffeine.newBuilder()
                .maximumWeight(maxBytes)
                .<String, Integer>weigher((name, bytes) -> (bytes + UNIT_BYTES - 1) / UNIT_BYTES * UNIT_BYTES)
                .removalListener((@Nullable String name, @Nullable Integer bytes, RemovalCause cause) -> {
                    if (name != null && cause != RemovalCause.REPLACED) {
                        delete(name);
                    }
                })
                .executor(Runnable::run)
                .build();
        try (DirectoryStream<Path> found = Files.newDirectoryStream(folder)) {
            for (Path file : found) {
                adopt(file);
            }
        } catch (NoSuchFileException e) {
            LOG.debug("The file cache begins empty", e);
        } catch (IOException e) {
            noteFailure(e);
        }
    }

    private void adopt(Path file) {
        String name = file.getFileName().toString();
        if (!OWN_NAME.matcher(name).matches()) {
            return;
        }
        long bytes = file.toFile().length();
        if (name.endsWith(".block") && bytes <= HEADER_BYTES + Block.BYTES) {
            files.put(name, (int) bytes);
        } else {
            delete(name);
        }
    }

    private static String prefixOf(String location) {
        return UUID.nameUUIDFromBytes(location.getBytes(UTF_8)) + "_";
    }

    private static String nameOf(Block block) {
        return prefixOf(block.location()) + block.index() + ".block";
    }

    private static byte[] headerOf(Block block, byte[] bytes) {
        CRC32C checksum = new CRC32C();
        checksum.update((block.location() + " " + block.fileBytes() + " " + block.start()).getBytes(UTF_8));
        checksum.update(bytes);
        return ByteBuffer.allocate(HEADER_BYTES)
                .putInt(MAGIC)
                .putInt((int) checksum.getValue())
                .array();
    }

    long bytes() {
        return files.policy().eviction().orElseThrow().weightedSize().orElseThrow();
    }

    /** Without touching the disk. */
    boolean mayHave(Block block) {
        return files.asMap().containsKey(nameOf(block));
    }

    Optional<byte[]> read(Block block) {
        String name = nameOf(block);
        // Asking counts as a use, which keeps the file.
        if (files.getIfPresent(name) == null) {
            return Optional.empty();
        }
        try (InputStream in = Files.newInputStream(folder.resolve(name))) {
            byte[] header = in.readNBytes(HEADER_BYTES);
            byte[] bytes = new byte[block.length()];
            if (in.readNBytes(bytes, 0, bytes.length) == bytes.length
                    && Arrays.equals(header, headerOf(block, bytes))) {
                return Optional.of(bytes);
            }
            LOG.info("The cached file {} is damaged, so its bytes are fetched again", folder.resolve(name));
        } catch (IOException e) {
            LOG.debug("A cached file cannot be read, so its bytes are fetched again", e);
        }
        files.invalidate(name);
        return Optional.empty();
    }

    /** A disk that is full or read-only costs only speed. */
    void write(Block block, byte[] bytes) {
        String name = nameOf(block);
        Path draft = null;
        try {
            Files.createDirectories(
                    folder, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
            // Only its owner can read a temporary file.
            draft = Files.createTempFile(folder, name, ".draft");
            try (OutputStream out = Files.newOutputStream(draft)) {
                out.write(headerOf(block, bytes));
                out.write(bytes);
            }
            Files.move(draft, folder.resolve(name), StandardCopyOption.ATOMIC_MOVE);
            files.put(name, HEADER_BYTES + bytes.length);
            failing.set(false);
        } catch (IOException e) {
            noteFailure(e);
            if (draft != null) {
                delete(draft.getFileName().toString());
            }
        }
    }

    private void delete(String name) {
        try {
            Files.deleteIfExists(folder.resolve(name));
        } catch (IOException e) {
            noteFailure(e);
        }
    }

    private void noteFailure(IOException failure) {
        if (!failing.getAndSet(true)) {
            LOG.warn(
                    "The file cache cannot use {} (reader.cache_folder), so queries may be slower: {}",
                    folder,
                    failure.toString());
        }
    }

    void forget(String location) {
        String prefix = prefixOf(location);
        files.asMap().keySet().removeIf(name -> name.startsWith(prefix));
    }

    void clear() {
        files.invalidateAll();
    }
}
