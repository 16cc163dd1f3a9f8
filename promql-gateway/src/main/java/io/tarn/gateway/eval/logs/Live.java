package io.tarn.gateway.eval.logs;

import io.tarn.gateway.eval.QueryContext;
import io.tarn.gateway.eval.status.Sender;
import io.tarn.iceberg.rows.Event;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** What arrives from now on. Failures are {@code QueryException}s, and so is the end that comes when the gateway stops. */
public interface Live {
    /** How far into a record of the topic: its first {@code lines} are behind. */
    record Place(long offset, int lines) {}

    /** A place in each partition. It means the same on every gateway. */
    record Cursor(String topicId, Map<Integer, Place> places) {}

    /** What a feed has to tell. */
    sealed interface News {}

    /** In the order of arrival. None, if the wait ran out. */
    record Lines(List<Event> events) implements News {}

    /** Lines were skipped, from {@code after} to where the feed now is. */
    record Gap(Cursor after, String reason) implements News {}

    /** One tenant's log lines, at the reader's pace. It holds one batch at a time. */
    interface LogFeed extends AutoCloseable {
        News next(Duration wait);

        /** Just after what {@link #next} has given. */
        Cursor cursor();

        @Override
        void close();
    }

    /**
     * What has new data.
     *
     * @param truncated whether more has changed than is listed
     */
    record Change(Set<String> hosts, Set<String> metrics, boolean logs, boolean alerts, boolean truncated) {}

    /** One tenant's changes. */
    interface ChangeFeed extends AutoCloseable {
        /** Waits, and gives all that changed since the last call. */
        Optional<Change> next(Duration wait);

        @Override
        void close();
    }

    /** After all that was acknowledged before the call. */
    Cursor now(QueryContext context);

    /** It first catches up, however far back the cursor is. From then on, a reader that falls behind gets a gap. */
    LogFeed logs(String tenant, Cursor after);

    ChangeFeed changes(String tenant);

    /** The tenant's, by name, with all that was acknowledged before the call. */
    List<Sender> senders(QueryContext context);
}
