package io.tarn.gateway.eval.logs;

import io.tarn.iceberg.rows.Event;
import java.util.List;

/** What the live tail has of one tenant's logs and alerts. Whatever is not among the pending ones is in the tables by the time that the call returns. */
public interface RecentEvents {
    RecentEvents NONE = (kind, onlyPending) -> List.of();

    /** Batch by batch. */
    List<List<Event>> get(EventSearch.Kind kind, boolean onlyPending);
}
