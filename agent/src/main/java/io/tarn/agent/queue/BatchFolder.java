package io.tarn.agent.queue;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A folder with a file for each batch, named by its number and priority. Not for several threads. */
final class BatchFolder {
    /** A file takes whole blocks. This also bounds the index in memory. */
    private static final int BLOCK_BYTES = 4096;

    private static final Pattern NAME = Pattern.compile("(\\d{18})\\.([a-z_]+)");

    /** A batch's file. */
    record Entry(long number, Priority priority, int bytes) {
        static Entry of(long number, Priority priority, long size) {
            return new Entry(number, priority, (int) Math.min(1 << 30, (size / BLOCK_BYTES + 1) * BLOCK_BYTES));
        }
    }

    final Path path;
    private final Map<Priority, ArrayDeque<Entry>> entries = new EnumMap<>(Priority.class);
    private long bytes;

    BatchFolder(Path path) throws IOException {
        this.path = Files.createDirectories(path);
        List<Entry> found = new ArrayList<>();
        try (DirectoryStream<Path> files = Files.newDirectoryStream(path)) {
            for (Path file : files) {
                Matcher name = NAME.matcher(String.valueOf(file.getFileName()));
                for (Priority priority : Priority.values()) {
                    if (name.matches() && name.group(2).equals(priority.label())) {
                        found.add(Entry.of(Long.parseLong(name.group(1)), priority, Files.size(file)));
                    }
                }
                if (file.toString().endsWith(SealedFiles.UNFINISHED)) {
                    Files.delete(file);
                }
            }
        }
        found.sort(Comparator.comparingLong(Entry::number));
        found.forEach(this::add);
    }

    Path file(Entry entry) {
        String digits = Long.toString(entry.number);
        return path.resolve("0".repeat(18 - digits.length()) + digits + "." + entry.priority.label());
    }

    /** Its file must be there already. */
    void add(Entry entry) {
        entries.computeIfAbsent(entry.priority, priority -> new ArrayDeque<>()).add(entry);
        bytes += entry.bytes;
    }

    void delete(Entry entry) throws IOException {
        Files.deleteIfExists(file(entry));
        forget(entry);
    }

    void move(Entry entry, BatchFolder other) throws IOException {
        Files.move(file(entry), other.file(entry), StandardCopyOption.ATOMIC_MOVE);
        forget(entry);
        other.add(entry);
    }

    private void forget(Entry entry) {
        ArrayDeque<Entry> peers = requireNonNull(entries.get(entry.priority));
        if (entry.equals(peers.peekLast()) ? peers.removeLastOccurrence(entry) : peers.remove(entry)) {
            bytes -= entry.bytes;
        }
    }

    Optional<Entry> oldest() {
        return entries.values().stream()
                .filter(peers -> !peers.isEmpty())
                .map(ArrayDeque::getFirst)
                .min(Comparator.comparingLong(Entry::number));
    }

    Optional<Entry> newest() {
        return entries.values().stream()
                .filter(peers -> !peers.isEmpty())
                .map(ArrayDeque::getLast)
                .max(Comparator.comparingLong(Entry::number));
    }

    /** The newest of the lowest priority. */
    Optional<Entry> leastNeeded() {
        return entries.values().stream()
                .filter(peers -> !peers.isEmpty())
                .findFirst()
                .map(ArrayDeque::getLast);
    }

    long bytes() {
        return bytes;
    }

    int size() {
        return entries.values().stream().mapToInt(ArrayDeque::size).sum();
    }
}
