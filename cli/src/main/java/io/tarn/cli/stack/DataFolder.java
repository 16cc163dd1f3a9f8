package io.tarn.cli.stack;

import io.tarn.config.TextFiles;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The folder that holds all of a stack's data, locked against a second stack. */
final class DataFolder implements Closeable {
    private static final String MARKER = "tarn-data-version";
    private static final String LOCK = "lock";
    private static final String VERSION = "1";
    private static final String OUTSIDE = "outside";

    /** Every subfolder that the stack makes. */
    private static final Set<String> SUBFOLDERS =
            Set.of("cache", "catalog", "config", "flink", "kafka", "logs", "run", "s3", "secrets", "tmp", "trino");

    private final Path root;
    private final FileChannel lock;

    DataFolder(Path path) throws IOException {
        root = path.toAbsolutePath().normalize();
        if (root.toString().chars().anyMatch(character -> character == '?' || character == ',')) {
            throw new IOException("the data folder's path cannot hold a comma or a question mark: " + root);
        }
        try {
            Files.createDirectories(root);
            lock = FileChannel.open(root.resolve(LOCK), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        } catch (FileSystemException e) {
            throw new IOException(
                    "cannot use " + root + " as the data folder: it is not a folder that you can write to", e);
        }
        try {
            acquire();
            checkVersion();
        } catch (IOException e) {
            lock.close();
            throw e;
        }
    }

    private void acquire() throws IOException {
        try {
            if (lock.tryLock() != null) {
                return;
            }
        } catch (OverlappingFileLockException e) {
            // Held within this process, which is reported alike.
        }
        throw new IOException(
                "the data folder " + root + " is in use by another \"tarn up\"; stop it, or choose another --data");
    }

    private void checkVersion() throws IOException {
        Path marker = root.resolve(MARKER);
        if (!Files.exists(marker)) {
            // The stack deletes from its own subfolders, so it must not adopt someone else's.
            for (String name : SUBFOLDERS) {
                if (Files.exists(root.resolve(name))) {
                    throw new IOException(root + " is not a Tarn data folder, and already has \"" + name
                            + "\"; choose another --data");
                }
            }
            writeAtomically(marker, VERSION + "\n");
        }
        String version = TextFiles.read(marker).strip();
        if (!version.equals(VERSION)) {
            throw new IOException("the data folder " + root + " has version " + version + ", and this Tarn knows "
                    + VERSION + "; upgrade Tarn");
        }
    }

    /**
     * Holds the folder to the parts that kept its data at its first start. With another catalog, say, every file in the
     * bucket would look like an orphan.
     */
    void checkStores(Set<Part> outside) throws IOException {
        String now = Stream.of(Part.KAFKA, Part.S3, Part.CATALOG)
                .filter(outside::contains)
                .map(Part::toString)
                .collect(Collectors.joining(","));
        Path file = root.resolve(OUTSIDE);
        if (!Files.exists(file)) {
            writeAtomically(file, now + "\n");
        }
        String before = TextFiles.read(file).strip();
        if (!before.equals(now)) {
            throw new IOException("the data folder " + root + " was made with "
                    + (before.isEmpty() ? "its own Kafka, S3 and catalog" : "--outside " + before)
                    + "; start it the same way, or choose another --data");
        }
    }

    Path root() {
        return root;
    }

    /** A subfolder, created if need be. */
    Path folder(String name) throws IOException {
        return Files.createDirectories(root.resolve(name));
    }

    /** A subfolder with nothing in it. */
    Path emptyFolder(String name) throws IOException {
        Folders.delete(folder(name));
        return folder(name);
    }

    /** The file of a random value that is made once, and that only the owner can read. */
    Path secret(String name) throws IOException {
        Path secrets = Files.setPosixFilePermissions(folder("secrets"), PosixFilePermissions.fromString("rwx------"));
        Path file = secrets.resolve(name);
        if (!Files.exists(file)) {
            // A form that Kafka takes as a cluster id: 16 bytes in base 64, here with no symbols.
            writeAtomically(file, UUID.randomUUID().toString().replace("-", "").substring(0, 21) + "A");
        }
        return file;
    }

    static void writeAtomically(Path file, String text) throws IOException {
        Path draft = file.resolveSibling(file.getFileName() + ".new");
        Files.writeString(
                draft, text, StandardOpenOption.CREATE, StandardOpenOption.TRUNCATE_EXISTING, StandardOpenOption.SYNC);
        Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    }

    @Override
    public void close() throws IOException {
        lock.close();
    }
}
