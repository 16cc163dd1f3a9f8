package io.tarn.agent.logs;

import io.tarn.agent.notice.Notices;
import io.tarn.agent.queue.Outbox;
import io.tarn.agent.settings.LogSettings;
import io.tarn.formats.logs.LineParser;
import io.tarn.formats.logs.ParsedLine;
import io.tarn.wire.Labels;
import io.tarn.wire.LogRecord;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;

/** Moves records from log files into the queue. Each commit holds them together with every file's position. */
public final class Tailer implements Closeable {
    private static final String STATE = "logs";
    private static final int MAX_COMMIT_BYTES = 256 << 10;
    private static final int MAX_COMMIT_RECORDS = 2000;
    /** The server would refuse the whole batch for a time that is too far ahead. */
    private static final long MAX_AHEAD_NANOS = Duration.ofMinutes(1).toNanos();

    private final Outbox outbox;
    private final Notices notices;
    private final LongSupplier clock;
    private final FollowedFiles files;
    private final int budget;
    private final byte[] buffer;
    private final Map<LogSettings, LineParser> parsers = new HashMap<>();
    private final List<LogRecord> records = new ArrayList<>();
    private final AtomicLong count = new AtomicLong();
    private LogState committed = LogState.EMPTY;
    private long uncommittedBytes;
    private long lastNanos;

    /** A commit takes no more than a quarter of the queue, unless one record does. */
    public Tailer(List<LogSettings> inputs, Outbox outbox, long queueBytes, LongSupplier clock, Notices notices)
            throws IOException {
        this.outbox = outbox;
        this.notices = notices;
        this.clock = clock;
        Optional<DataInputStream> stored = outbox.state(STATE);
        this.files = new FollowedFiles(
                inputs, stored.isPresent() ? LogState.read(stored.get()) : LogState.EMPTY, notices, clock.getAsLong());
        this.budget = (int) Math.min(MAX_COMMIT_BYTES, queueBytes / 8);
        this.buffer = new byte[inputs.isEmpty() ? 0 : RecordCutter.BUFFER_BYTES];
    }

    /** Waits while the queue should take no more. */
    public interface Gate {
        void pass() throws InterruptedException;
    }

    /** Reads some of each file, and tells whether there is more to do at once. */
    public boolean poll(Gate gate) throws InterruptedException {
        gate.pass();
        Set<String> busy = new HashSet<>();
        for (Follower follower : files.refresh(clock.getAsLong())) {
            // An older generation is read to its end first. So is a gzipped file, as each one under way takes memory.
            List<String> needs = follower.file().isPacked()
                    ? List.of(follower.position().origin(), Content.GZIP)
                    : List.of(follower.position().origin());
            if (follower.isOpen() && (!Collections.disjoint(busy, needs) || read(follower))) {
                busy.addAll(needs);
            }
            if (uncommittedBytes >= budget || records.size() >= MAX_COMMIT_RECORDS) {
                commit();
                gate.pass();
            }
        }
        commit();
        return !busy.isEmpty();
    }

    private boolean read(Follower follower) {
        LogFile file = follower.file();
        Position before = follower.position();
        Labels stream =
                Labels.of("filename", before.origin()).withAll(file.input().labels());
        try {
            Follower.Progress progress =
                    follower.read(buffer, budget, clock.getAsLong(), text -> records.add(record(text, file, stream)));
            uncommittedBytes += follower.position().mark().offset - before.mark().offset;
            if (progress == Follower.Progress.REPLACED) {
                files.release(follower, clock.getAsLong());
            }
            notices.solved(file.path().toString());
            return progress != Follower.Progress.CAUGHT_UP;
        } catch (IOException e) {
            notices.problem(file.path().toString(), e);
            return false;
        }
    }

    private LogRecord record(String text, LogFile file, Labels stream) {
        ParsedLine line = parsers.computeIfAbsent(file.input(), input -> new LineParser(input.format(), input.zone()))
                .parse(text);
        // Rising, so that lines with no time of their own keep their order.
        lastNanos = Math.max(lastNanos + 1, TimeUnit.MILLISECONDS.toNanos(clock.getAsLong()));
        String target = line.target().isEmpty()
                ? file.input().target().orElse(String.valueOf(file.origin().getFileName()))
                : line.target();
        long nanos = line.timeNanos().orElse(lastNanos);
        return nanos > lastNanos + MAX_AHEAD_NANOS
                ? new LogRecord(lastNanos, line.severity(), target, text, line.attributes(), stream)
                : new LogRecord(nanos, line.severity(), target, line.message(), line.attributes(), stream);
    }

    private void commit() throws InterruptedException {
        LogState state = files.state();
        if (!records.isEmpty() || !state.equals(committed)) {
            outbox.logs(records, STATE, state.toBytes());
            count.addAndGet(records.size());
            records.clear();
            committed = state;
        }
        uncommittedBytes = 0;
    }

    /** How many records it has read. */
    public long count() {
        return count.get();
    }

    @Override
    public void close() throws IOException {
        files.close();
    }
}
