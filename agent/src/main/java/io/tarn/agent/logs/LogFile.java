package io.tarn.agent.logs;

import static java.util.Objects.requireNonNull;

import io.tarn.agent.settings.LogSettings;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.util.Objects;
import java.util.Optional;

/**
 * A file as one look at its folder found it.
 *
 * @param origin the file that it is a rotated generation of, or else its own path
 * @param isNamed whether the glob matches its own name, and not only its origin's
 */
record LogFile(LogSettings input, Path path, Path origin, boolean isNamed, Version version) {
    /** It changes whenever the content does. */
    record Version(Object key, long size, FileTime modified) {
        /** Empty if there is no regular file. */
        static Optional<Version> of(Path path) throws IOException {
            try {
                BasicFileAttributes found = Files.readAttributes(path, BasicFileAttributes.class);
                return found.isRegularFile()
                        ? Optional.of(new Version(
                                Objects.requireNonNullElse(found.fileKey(), path),
                                found.size(),
                                found.lastModifiedTime()))
                        : Optional.empty();
            } catch (NoSuchFileException e) {
                return Optional.empty();
            }
        }
    }

    boolean isRotated() {
        return !path.equals(origin);
    }

    boolean isPacked() {
        return path.toString().endsWith(Content.GZIP);
    }

    /** Whether the two could be generations of one log, whatever was beside each when it was found. */
    boolean isKinOf(String otherOrigin) {
        Path other = Path.of(otherOrigin);
        return Objects.equals(other.getParent(), path.getParent())
                && LogFinder.originOf(requireNonNull(other.getFileName()))
                        .equals(LogFinder.originOf(requireNonNull(path.getFileName())));
    }

    long modifiedMillis() {
        return version.modified.toMillis();
    }

    long inode() throws IOException {
        return ((Number) Files.getAttribute(path, "unix:ino")).longValue();
    }

    /** Throws {@link NoSuchFileException} if the path has since been given to another file. */
    Content open() throws IOException {
        Content content;
        try {
            content = Content.open(path);
        } catch (FileNotFoundException e) {
            throw Files.exists(path) ? e : new NoSuchFileException(path.toString());
        }
        if (Version.of(path).filter(now -> now.key.equals(version.key)).isEmpty()) {
            content.close();
            throw new NoSuchFileException(path.toString());
        }
        return content;
    }
}
