package io.tarn.cli.stack;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Optional;

/** A child's output in a file that never outgrows its limit: a full one replaces the one older copy. */
final class ComponentLog {
    private static final String REASON_PREFIX = "tarn: ";

    private final Path file;
    private final long maxBytes;

    ComponentLog(Path file, long maxBytes) {
        this.file = file;
        this.maxBytes = maxBytes;
    }

    Path file() {
        return file;
    }

    /** Copies until the output ends, and returns the last reason that the child gave for giving up. */
    Optional<String> copy(InputStream output) throws IOException {
        Optional<String> reason = Optional.empty();
        BufferedReader lines = new BufferedReader(new InputStreamReader(output, UTF_8));
        StringBuilder pending = new StringBuilder();
        for (String line = lines.readLine(); line != null; line = lines.readLine()) {
            if (line.startsWith(REASON_PREFIX)) {
                reason = Optional.of(line.substring(REASON_PREFIX.length()));
            }
            pending.append(line).append('\n');
            if (pending.length() > 8192 || !lines.ready()) {
                append(pending);
            }
        }
        append(pending);
        return reason;
    }

    private void append(StringBuilder pending) {
        try {
            if (Files.exists(file) && Files.size(file) > maxBytes) {
                Files.move(file, file.resolveSibling(file.getFileName() + ".1"), StandardCopyOption.REPLACE_EXISTING);
            }
            Files.writeString(file, pending, StandardOpenOption.CREATE, StandardOpenOption.APPEND);
        } catch (IOException e) {
            // A full disk must not block the child on its pipe.
        }
        pending.setLength(0);
    }
}
