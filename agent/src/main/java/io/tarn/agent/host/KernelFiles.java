package io.tarn.agent.host;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The files of {@code /proc} and {@code /sys}, below the host's root. */
record KernelFiles(Path root) {
    private static final int MAX_BYTES = 4 << 20;

    Path path(String name) {
        return root.resolve(name);
    }

    String text(String name) throws IOException {
        try (InputStream in = Files.newInputStream(path(name))) {
            // Some of these files answer only a first read, so it must be large enough.
            byte[] bytes = new BufferedInputStream(in).readNBytes(MAX_BYTES);
            return new String(bytes, UTF_8).strip();
        }
    }

    /** For a file that some kernels or devices lack. */
    Optional<String> optional(String name) {
        try {
            return Optional.of(text(name));
        } catch (IOException e) {
            return Optional.empty();
        }
    }

    List<List<String>> rows(String name) throws IOException {
        return text(name)
                .lines()
                .map(KernelFiles::words)
                .filter(words -> !words.isEmpty())
                .toList();
    }

    static List<String> words(String line) {
        List<String> words = new ArrayList<>();
        int start = 0;
        for (int i = 0; i <= line.length(); i++) {
            if (i == line.length() || line.charAt(i) == ' ' || line.charAt(i) == '\t') {
                if (i > start) {
                    words.add(line.substring(start, i));
                }
                start = i + 1;
            }
        }
        return words;
    }

    static double number(List<String> row, int index) {
        return Double.parseDouble(row.get(index));
    }

    /** A row's first word, without its colon. */
    static String title(List<String> row) {
        return row.get(0).replace(":", "");
    }
}
