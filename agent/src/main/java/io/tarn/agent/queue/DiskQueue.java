package io.tarn.agent.queue;

import io.tarn.agent.notice.Notices;
import io.tarn.config.ConfigException;
import io.tarn.wire.Batch;
import io.tarn.wire.BatchKey;
import java.io.ByteArrayInputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Holds each batch until it is acknowledged. Batches are written first and the {@link Ledger} last, so after a crash a
 * collector's state says exactly which of its batches are in the queue.
 */
public final class DiskQueue implements Closeable {
    /** The folder of refused batches may take this part of the queue's size, on top of it. */
    private static final int REFUSED_SHARE = 4;

    /** A batch that still lacks its key. */
    public record Draft(Priority priority, Function<BatchKey, Batch> batch) {}

    /** Counts are of batches, and since the agent started. */
    public record Figures(long bytes, long maxBytes, int batches, int refused, Map<Priority, Long> dropped) {}

    private final String agentId;
    /** New for each start, so that a folder restored from a backup, or cloned, makes no key twice. */
    private final String bootId = Long.toString(System.currentTimeMillis(), 36) + "-"
            + HexFormat.of().toHexDigits(new SecureRandom().nextLong());

    private final long maxBytes;
    private final Notices notices;
    private final FileChannel lock;
    private final Path ledgerFile;
    private final BatchFolder waiting;
    private final BatchFolder refused;
    private final Map<Priority, Long> dropped = new EnumMap<>(Priority.class);
    private Ledger ledger;

    public DiskQueue(Path folder, String agentId, long maxBytes, Notices notices) throws IOException {
        this.agentId = agentId;
        this.maxBytes = maxBytes;
        this.notices = notices;
        this.lock = lock(folder);
        this.ledgerFile = folder.resolve("ledger");
        this.waiting = new BatchFolder(folder.resolve("queue"));
        this.refused = new BatchFolder(folder.resolve("refused"));
        this.ledger = recover();
    }

    private static FileChannel lock(Path folder) throws IOException {
        if (!Files.isDirectory(folder)) {
            // Queued logs are as private as the files that they came from.
            Files.createDirectories(folder.toAbsolutePath().resolve("..").normalize());
            Files.createDirectory(
                    folder, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
        }
        FileChannel channel =
                FileChannel.open(folder.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        if (channel.tryLock() == null) {
            channel.close();
            throw new ConfigException("another agent is using " + folder + "; give this one its own with --data");
        }
        return channel;
    }

    private Ledger recover() throws IOException {
        boolean exists = Files.exists(ledgerFile);
        Optional<Ledger> found = exists ? Ledger.read(ledgerFile) : Optional.empty();
        if (found.isEmpty()) {
            if (exists) {
                notices.say(
                        ledgerFile + " is damaged; the queue is kept, but log files are read as if for the first time");
            }
            long last = Stream.of(waiting, refused)
                    .flatMap(folder -> folder.newest().stream())
                    .mapToLong(BatchFolder.Entry::number)
                    .max()
                    .orElse(0);
            Ledger fresh = new Ledger(last + 1, false, Map.of());
            fresh.write(ledgerFile);
            return fresh;
        }
        // These were never committed, so nothing was sent of them, and their lines are read again.
        while (waiting.newest()
                .filter(entry -> entry.number() >= found.get().next())
                .isPresent()) {
            waiting.delete(waiting.newest().orElseThrow());
        }
        return found.get();
    }

    /** What {@link #commit} last stored under this name. */
    public synchronized Optional<DataInputStream> state(String name) {
        return Optional.ofNullable(ledger.states().get(name))
                .map(bytes -> new DataInputStream(new ByteArrayInputStream(bytes)));
    }

    /** Stores all of the batches and states, or none. */
    public synchronized void commit(List<Draft> drafts, Map<String, byte[]> states) throws IOException {
        List<BatchFolder.Entry> added = new ArrayList<>();
        Map<String, byte[]> allStates = new TreeMap<>(ledger.states());
        allStates.putAll(states);
        try {
            for (Draft draft : drafts) {
                added.add(write(draft, ledger.next() + added.size()));
            }
            SealedFiles.syncFolder(waiting.path);
        } catch (IOException e) {
            for (BatchFolder.Entry entry : added) {
                Files.deleteIfExists(waiting.file(entry));
            }
            throw e;
        }
        long bytes = waiting.bytes()
                + added.stream().mapToLong(BatchFolder.Entry::bytes).sum();
        store(new Ledger(ledger.next() + added.size(), ledger.dropping() || bytes > maxBytes, allStates));
        added.forEach(waiting::add);
        makeRoom();
        notifyAll();
    }

    private BatchFolder.Entry write(Draft draft, long number) throws IOException {
        byte[] content = Parcel.contentOf(draft.batch.apply(new BatchKey(agentId, bootId, number, number)));
        BatchFolder.Entry entry = BatchFolder.Entry.of(number, draft.priority, content.length);
        for (Priority priority : Priority.values()) {
            // A commit that failed may have left a file of this number.
            Files.deleteIfExists(waiting.file(BatchFolder.Entry.of(number, priority, 0)));
        }
        SealedFiles.write(waiting.file(entry), content);
        return entry;
    }

    private void store(Ledger changed) throws IOException {
        changed.write(ledgerFile);
        ledger = changed;
    }

    /** It follows a commit, which must not be repeated, so it throws nothing. */
    private void makeRoom() {
        try {
            while (waiting.bytes() > maxBytes) {
                Priority lost = dropLeastNeeded(waiting);
                notices.problem(
                        subjectOf(lost), "full at " + maxBytes + " bytes (queue.max_bytes); the newest are dropped");
            }
        } catch (IOException e) {
            notices.problem("the queue", e);
        }
    }

    private Priority dropLeastNeeded(BatchFolder folder) throws IOException {
        BatchFolder.Entry victim = folder.leastNeeded().orElseThrow();
        folder.delete(victim);
        dropped.merge(victim.priority(), 1L, Long::sum);
        return victim.priority();
    }

    private static String subjectOf(Priority priority) {
        return "the queue of " + priority.label();
    }

    /** True from a drop until it has been reported, and the queue is no more than half full. */
    public synchronized boolean isDropping() {
        return ledger.dropping();
    }

    /** Says that the alert for drops has been raised. */
    public synchronized void dropsReported() throws IOException {
        if (ledger.dropping() && waiting.bytes() <= maxBytes / 2) {
            store(new Ledger(ledger.next(), false, ledger.states()));
            Stream.of(Priority.values()).forEach(priority -> notices.solved(subjectOf(priority)));
        }
    }

    String agentId() {
        return agentId;
    }

    synchronized void awaitBatch() throws InterruptedException {
        while (waiting.size() == 0) {
            wait();
        }
    }

    /** The oldest batch that can be read. It stays in the queue. */
    synchronized Optional<Parcel> peek() throws IOException {
        for (Optional<BatchFolder.Entry> entry = waiting.oldest(); entry.isPresent(); entry = waiting.oldest()) {
            Path file = waiting.file(entry.get());
            Optional<DataInputStream> content = Files.exists(file) ? SealedFiles.read(file) : Optional.empty();
            if (content.isPresent()) {
                return Optional.of(new Parcel(entry.get(), content.get()));
            }
            setAside(entry.get(), "its file is damaged");
        }
        return Optional.empty();
    }

    synchronized void remove(Parcel acknowledged) throws IOException {
        waiting.delete(acknowledged.entry);
    }

    synchronized void setAside(BatchFolder.Entry entry, String reason) throws IOException {
        if (!Files.exists(waiting.file(entry))) {
            waiting.delete(entry);
            return;
        }
        waiting.move(entry, refused);
        notices.problem("a batch of " + entry.priority().label() + " is set aside in " + refused.path, reason);
        while (refused.bytes() > maxBytes / REFUSED_SHARE && refused.size() > 1) {
            dropLeastNeeded(refused);
            store(new Ledger(ledger.next(), true, ledger.states()));
        }
    }

    /** Puts what was set aside in the queue again, and tells how many. */
    public synchronized int retryRefused() throws IOException {
        int count = refused.size();
        while (refused.size() > 0) {
            refused.move(refused.oldest().orElseThrow(), waiting);
        }
        return count;
    }

    public synchronized Figures figures() {
        return new Figures(waiting.bytes(), maxBytes, waiting.size(), refused.size(), Map.copyOf(dropped));
    }

    @Override
    public void close() throws IOException {
        lock.close();
    }
}
