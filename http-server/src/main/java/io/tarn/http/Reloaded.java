package io.tarn.http;

import io.tarn.config.ConfigException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What some files say, read again when they change. A change that cannot be read is logged, and the last good one stays. */
final class Reloaded<T> {
    private static final Logger LOG = LoggerFactory.getLogger(Reloaded.class);

    private final List<Path> files;
    private final Supplier<T> reader;
    private List<Object> version;
    private String lastFault = "";
    private volatile T value;

    /** Throws what the reader does. */
    Reloaded(List<Path> files, Supplier<T> reader) {
        this.files = files;
        this.reader = reader;
        this.version = version(files);
        this.value = reader.get();
    }

    T get() {
        return value;
    }

    /** Tells whether there is a new value. For one thread. */
    boolean refresh() {
        List<Object> now = version(files);
        if (now.equals(version)) {
            return false;
        }
        try {
            value = reader.get();
            version = now;
            lastFault = "";
            LOG.info("Read again: {}", files);
            return true;
        } catch (ConfigException e) {
            // It is tried again each time, since the fault may pass without another change.
            if (!lastFault.equals(e.getMessage())) {
                lastFault = String.valueOf(e.getMessage());
                LOG.error("A change cannot be read, and what was read before stays in force: {}", lastFault);
            }
            return false;
        }
    }

    private static List<Object> version(List<Path> files) {
        List<Object> version = new ArrayList<>();
        for (Path file : files) {
            try {
                BasicFileAttributes found = Files.readAttributes(file, BasicFileAttributes.class);
                Collections.addAll(version, String.valueOf(found.fileKey()), found.size(), found.lastModifiedTime());
            } catch (IOException e) {
                version.add("missing");
            }
        }
        return version;
    }
}
