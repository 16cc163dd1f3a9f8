package io.tarn.agent.logs;

import java.io.Closeable;
import java.io.IOException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads one text as it grows, whatever its file comes to be called. */
final class Follower implements Closeable {
    /** A record of several lines has ended after this long without another. */
    static final long QUIET_MILLIS = 2000;

    /** A file that is rotated or gone has ended after this long. */
    static final long FINAL_MILLIS = 30_000;

    /** Any other file is closed after this long, until it changes. */
    static final long IDLE_MILLIS = 600_000;

    /** What a read found. */
    enum Progress {
        CAUGHT_UP,
        MORE,
        /** The file no longer holds this text. */
        REPLACED
    }

    private LogFile file;
    private Position position;
    private @Nullable Content content;
    private boolean isGone;
    private long changedMillis;
    /** The version in which all was read. */
    private LogFile.@Nullable Version settled;

    Follower(LogFile file, Content content, Position position, long nowMillis) {
        this.file = file;
        this.content = content;
        this.position = position;
        this.changedMillis = Math.min(nowMillis, file.modifiedMillis());
    }

    LogFile file() {
        return file;
    }

    Position position() {
        return position;
    }

    /**
     * Takes what the latest look at the folders found of this file, and tells whether there is still something to follow.
     * Once a file is closed its inode may be used again, so any change ends the follower.
     */
    boolean locate(@Nullable LogFile found, long nowMillis) {
        if (content == null && (found == null || !found.version().equals(settled))) {
            return false;
        }
        if (found == null ? !isGone : !found.version().equals(file.version())) {
            changedMillis = nowMillis;
        }
        isGone = found == null;
        file = found == null ? file : found;
        return true;
    }

    /** Whether its file has come to hold another text. */
    boolean isReplaced() throws IOException {
        return content != null && !file.isPacked() && !holds(position.mark());
    }

    /** Begins again in a file that is still written to, and tells whether this is one. */
    boolean rewind(long nowMillis) {
        if (isGone || file.isRotated() || file.isPacked()) {
            return false;
        }
        position = new Position(file.origin().toString(), position.inode(), Mark.START, nowMillis);
        settled = null;
        return true;
    }

    boolean isOpen() {
        return content != null;
    }

    /** Throws if the file has been closed and has gone since the last look, for then the answer is not known. */
    boolean holds(Mark mark) throws IOException {
        if (content != null) {
            return mark.isIn(content);
        }
        try (Content opened = file.open()) {
            return mark.isIn(opened);
        }
    }

    /** Hands on the next records, and moves past them. */
    Progress read(byte[] buffer, int budget, long nowMillis, Consumer<String> each) throws IOException {
        Content open = content;
        if (open == null) {
            return Progress.CAUGHT_UP;
        }
        // A rotated file is read until it has ended, so that it gets closed.
        if (!isGone && !file.isRotated() && file.version().equals(settled)) {
            if (nowMillis - changedMillis >= IDLE_MILLIS) {
                close();
            }
            return Progress.CAUGHT_UP;
        }
        Mark mark = position.mark();
        int length = open.read(mark.offset, buffer, buffer.length);
        // Checked after the read, since the file may be truncated at any moment.
        if (isReplaced()) {
            return Progress.REPLACED;
        }
        RecordCutter.Ending ending = length == buffer.length ? RecordCutter.Ending.OPEN : ending(open, nowMillis);
        RecordCutter cut = new RecordCutter(buffer, length, file.input().recordStart(), ending, budget);
        cut.records().forEach(each);
        if (cut.consumed() > 0) {
            position = new Position(position.origin(), position.inode(), mark.after(buffer, cut.consumed()), nowMillis);
        }
        if (cut.isFull() || length == buffer.length) {
            return Progress.MORE;
        }
        settled = cut.consumed() == length ? file.version() : null;
        if (ending == RecordCutter.Ending.FINAL) {
            close();
        }
        return Progress.CAUGHT_UP;
    }

    private RecordCutter.Ending ending(Content open, long nowMillis) throws IOException {
        if (file.isPacked()) {
            return RecordCutter.Ending.FINAL;
        }
        long size = open.length();
        if (size != file.version().size()) {
            LogFile.Version grown = new LogFile.Version(
                    file.version().key(), size, file.version().modified());
            file = new LogFile(file.input(), file.path(), file.origin(), file.isNamed(), grown);
            changedMillis = nowMillis;
        }
        long idleMillis = nowMillis - changedMillis;
        if ((isGone || file.isRotated()) && idleMillis >= FINAL_MILLIS) {
            return RecordCutter.Ending.FINAL;
        }
        return idleMillis >= QUIET_MILLIS ? RecordCutter.Ending.QUIET : RecordCutter.Ending.OPEN;
    }

    @Override
    public void close() throws IOException {
        Content open = content;
        content = null;
        if (open != null) {
            open.close();
        }
    }
}
